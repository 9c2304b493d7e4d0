#include "motion/export/gltf/document.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"
#include "motion/export/looks.h"
#include "motion/export/staging.h"

struct ThrGltf {
    char *path;
    const ThrExportTake *take;
    gboolean is_glb;
    ThrOutput *output;
    ThrOutput *buffer; /* a scratch file in the case of a .glb */
    ThrOutput *lists[THR_GLTF_LIST_COUNT];
    guint counts[THR_GLTF_LIST_COUNT];
    guint64 moved[THR_GLTF_LIST_COUNT]; /* bytes that have become part of another list */
    GPtrArray *pictures;                /* of GBytes, to be saved beside a .gltf */
    GString *item;
};

static void append_text(GString *json, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *quoted = cJSON_PrintUnformatted(&(cJSON){.type = cJSON_String, .valuestring = valid});
    g_string_append(json, quoted);
    cJSON_free(quoted);
}

void thr_gltf_open_named(GString *json, const char *name)
{
    append_text(g_string_append(json, "{\"name\":"), name);
}

/* Nine digits give back the very same float, as the bounds of an accessor must. */
static void append_float(GString *json, float number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(json, g_ascii_formatd(text, sizeof text, "%.9g", number));
}

void thr_gltf_number(GString *json, const char *key, float number)
{
    g_string_append_printf(json, ",\"%s\":", key);
    append_float(json, number);
}

void thr_gltf_numbers(GString *json, const char *key, const float *numbers, guint count)
{
    g_string_append_printf(json, ",\"%s\":", key);
    for (guint i = 0; i < count; i++) {
        g_string_append_c(json, i == 0 ? '[' : ',');
        append_float(json, numbers[i]);
    }
    g_string_append_c(json, ']');
}

static char *picture_path(const ThrGltf *gltf, guint index)
{
    const char *extension = thr_image_extension(gltf->pictures->pdata[index]);
    g_autofree char *ending = g_strdup_printf("_texture_%u%s", index, extension);
    return thr_path_with_ending(gltf->path, ending);
}

static char *uri_of(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    return g_uri_escape_string(name, NULL, FALSE);
}

ThrGltf *thr_gltf_open(const char *path, const ThrExportTake *take, GError **error)
{
    g_autoptr(ThrGltf) gltf = g_new0(ThrGltf, 1);
    gltf->path = g_strdup(path);
    gltf->take = take;
    gltf->is_glb = thr_path_has_extension(path, ".glb");
    gltf->pictures = g_ptr_array_new();
    gltf->item = g_string_new(NULL);
    gltf->output = thr_output_open(path, error);
    if (!gltf->output)
        return NULL;
    for (int list = 0; list < THR_GLTF_LIST_COUNT; list++) {
        gltf->lists[list] = thr_output_open(path, error);
        if (!gltf->lists[list])
            return NULL;
    }
    g_autofree char *buffer_path =
        gltf->is_glb ? g_strdup(path) : thr_path_with_ending(gltf->path, ".bin");
    gltf->buffer = thr_output_open(buffer_path, error);
    return gltf->buffer ? g_steal_pointer(&gltf) : NULL;
}

void thr_gltf_free(ThrGltf *gltf)
{
    if (!gltf)
        return;
    for (int list = 0; list < THR_GLTF_LIST_COUNT; list++)
        thr_output_free(gltf->lists[list]);
    thr_output_free(gltf->buffer);
    thr_output_free(gltf->output);
    g_ptr_array_unref(gltf->pictures);
    g_string_free(gltf->item, TRUE);
    g_free(gltf->path);
    g_free(gltf);
}

guint thr_gltf_add(ThrGltf *gltf, ThrGltfList list, const char *format, ...)
{
    g_string_assign(gltf->item, gltf->counts[list] > 0 ? "," : "");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(gltf->item, format, arguments);
    va_end(arguments);
    thr_output_write(gltf->lists[list], gltf->item->str, gltf->item->len);
    return gltf->counts[list]++;
}

guint thr_gltf_count(const ThrGltf *gltf, ThrGltfList list)
{
    return gltf->counts[list];
}

static void pad_to_four(ThrOutput *output, const char filler[3])
{
    thr_output_write(output, filler, -thr_output_size(output) % 4);
}

guint thr_gltf_add_view(ThrGltf *gltf, const void *bytes, gsize size, guint target)
{
    guint64 offset = thr_output_size(gltf->buffer);
    thr_output_write(gltf->buffer, bytes, size);
    pad_to_four(gltf->buffer, "\0\0");
    char rest[32] = "";
    if (target != THR_GLTF_NO_TARGET)
        g_snprintf(rest, sizeof rest, ",\"target\":%u", target);
    return thr_gltf_add(gltf, THR_GLTF_VIEWS,
                        "{\"buffer\":0,\"byteOffset\":%" G_GUINT64_FORMAT ",\"byteLength\":%zu%s}",
                        offset, size, rest);
}

guint thr_gltf_add_accessor(ThrGltf *gltf, ThrGltfAccessor accessor)
{
    static const char *const types[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    g_autoptr(GString) bounds = g_string_new(NULL);
    if (accessor.min) {
        thr_gltf_numbers(bounds, "min", accessor.min, accessor.width);
        thr_gltf_numbers(bounds, "max", accessor.max, accessor.width);
    }
    return thr_gltf_add(gltf, THR_GLTF_ACCESSORS,
                        "{\"bufferView\":%u,\"byteOffset\":%zu,\"componentType\":%u,"
                        "\"type\":\"%s\",\"count\":%u%s}",
                        accessor.view, accessor.offset, accessor.component, types[accessor.width],
                        accessor.count, bounds->str);
}

guint thr_gltf_add_image(ThrGltf *gltf, GBytes *picture)
{
    if (gltf->is_glb) {
        guint view = thr_gltf_add_view(gltf, g_bytes_get_data(picture, NULL),
                                       g_bytes_get_size(picture), THR_GLTF_NO_TARGET);
        return thr_gltf_add(gltf, THR_GLTF_IMAGES, "{\"bufferView\":%u,\"mimeType\":\"image/%s\"}",
                            view, thr_image_is_png(picture) ? "png" : "jpeg");
    }
    g_ptr_array_add(gltf->pictures, picture);
    g_autofree char *path = picture_path(gltf, gltf->pictures->len - 1);
    g_autofree char *uri = uri_of(path);
    return thr_gltf_add(gltf, THR_GLTF_IMAGES, "{\"uri\":\"%s\"}", uri);
}

/* Moves what is new in a list into the open animation, as one of its members. */
static void move_to_animation(ThrGltf *gltf, const char *key, ThrGltfList list)
{
    ThrOutput *animations = gltf->lists[THR_GLTF_ANIMATIONS];
    g_string_printf(gltf->item, ",\"%s\":[", key);
    thr_output_write(animations, gltf->item->str, gltf->item->len);
    char block[1 << 14];
    while (gltf->moved[list] < thr_output_size(gltf->lists[list])) {
        gsize size = MIN(sizeof block, thr_output_size(gltf->lists[list]) - gltf->moved[list]);
        thr_output_read(gltf->lists[list], gltf->moved[list], block, size);
        thr_output_write(animations, block, size);
        gltf->moved[list] += size;
    }
    thr_output_write(animations, "]", 1);
    gltf->counts[list] = 0;
}

void thr_gltf_end_animation(ThrGltf *gltf, const char *name)
{
    if (gltf->counts[THR_GLTF_CHANNELS] == 0)
        return;
    g_autoptr(GString) json = g_string_new(NULL);
    thr_gltf_open_named(json, name);
    thr_gltf_add(gltf, THR_GLTF_ANIMATIONS, "%s", json->str);
    move_to_animation(gltf, "samplers", THR_GLTF_SAMPLERS);
    move_to_animation(gltf, "channels", THR_GLTF_CHANNELS);
    thr_output_write(gltf->lists[THR_GLTF_ANIMATIONS], "}", 1);
}

guint64 thr_gltf_size(const ThrGltf *gltf)
{
    guint64 size = thr_output_size(gltf->buffer);
    for (int list = 0; list < THR_GLTF_LIST_COUNT; list++)
        size += thr_output_size(gltf->lists[list]) - gltf->moved[list];
    return size;
}

gboolean thr_gltf_check(const ThrGltf *gltf, GError **error)
{
    for (int list = 0; list < THR_GLTF_LIST_COUNT; list++) {
        if (!thr_output_check(gltf->lists[list], error))
            return FALSE;
    }
    if (gltf->is_glb && thr_gltf_size(gltf) > THR_GLB_MAX_BYTES)
        return thr_fail(error, THR_ERROR_LIMIT,
                        _("%s: a .glb holds at most 4 GiB, and this crowd needs more; bake it in "
                          "parts with --shard, or as .gltf"),
                        gltf->path);
    return thr_output_check(gltf->buffer, error);
}

static void write_text(ThrGltf *gltf, const char *text)
{
    thr_output_write(gltf->output, text, strlen(text));
}

/* glTF forbids empty lists. */
static void write_list(ThrGltf *gltf, const char *key, ThrGltfList list)
{
    if (gltf->counts[list] == 0)
        return;
    g_string_printf(gltf->item, ",\"%s\":[", key);
    write_text(gltf, gltf->item->str);
    thr_output_append(gltf->output, gltf->lists[list]);
    write_text(gltf, "]");
}

/* glTF has no place of its own for a frame rate, nor for an origin too far away for floats. */
static void write_asset(ThrGltf *gltf)
{
    const ThrExportTake *take = gltf->take;
    char fps[G_ASCII_DTOSTR_BUF_SIZE];
    char x[G_ASCII_DTOSTR_BUF_SIZE];
    char y[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_printf(gltf->item,
                    "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Throng " THR_VERSION "\","
                    "\"extras\":{\"fps\":%s,\"origin\":[%s,%s]}",
                    g_ascii_dtostr(fps, sizeof fps, take->fps),
                    g_ascii_dtostr(x, sizeof x, take->origin[0]),
                    g_ascii_dtostr(y, sizeof y, take->origin[1]));
    if (take->credit)
        append_text(g_string_append(gltf->item, ",\"copyright\":"), take->credit);
    write_text(gltf, g_string_append_c(gltf->item, '}')->str);
}

static void write_buffer_entry(ThrGltf *gltf)
{
    g_string_printf(gltf->item, ",\"buffers\":[{\"byteLength\":%" G_GUINT64_FORMAT,
                    thr_output_size(gltf->buffer));
    if (!gltf->is_glb) {
        g_autofree char *path = thr_path_with_ending(gltf->path, ".bin");
        g_autofree char *uri = uri_of(path);
        g_string_append_printf(gltf->item, ",\"uri\":\"%s\"", uri);
    }
    g_string_append(gltf->item, "}]");
    write_text(gltf, gltf->item->str);
}

static void write_json(ThrGltf *gltf)
{
    static const char *const keys[] = {
        [THR_GLTF_NODES] = "nodes",
        [THR_GLTF_SKINS] = "skins",
        [THR_GLTF_MESHES] = "meshes",
        [THR_GLTF_MATERIALS] = "materials",
        [THR_GLTF_TEXTURES] = "textures",
        [THR_GLTF_IMAGES] = "images",
        [THR_GLTF_ACCESSORS] = "accessors",
        [THR_GLTF_VIEWS] = "bufferViews",
        [THR_GLTF_CAMERAS] = "cameras",
        [THR_GLTF_ANIMATIONS] = "animations",
        [THR_GLTF_TEXTURE_SAMPLERS] = "samplers",
        [THR_GLTF_EXTENSIONS] = "extensionsUsed",
    };
    write_asset(gltf);
    thr_gltf_open_named(g_string_assign(gltf->item, ",\"scene\":0,\"scenes\":["), gltf->take->name);
    write_text(gltf, gltf->item->str);
    write_list(gltf, "nodes", THR_GLTF_TOP_NODES);
    write_text(gltf, "}]");
    for (guint list = 0; list < G_N_ELEMENTS(keys); list++)
        write_list(gltf, keys[list], list);
    if (gltf->counts[THR_GLTF_VIEWS] > 0)
        write_buffer_entry(gltf);
    write_text(gltf, "}");
}

typedef struct {
    guint32 size;
    char type[4];
} Chunk;

static gboolean finish_glb(ThrGltf *gltf, guint64 *bytes, GError **error)
{
    struct {
        char magic[4];
        guint32 version;
        guint32 size;
        Chunk json;
    } header = {.magic = "glTF", .version = 2, .json.type = "JSON"};
    thr_output_write(gltf->output, &header, sizeof header);
    write_json(gltf);
    pad_to_four(gltf->output, "   ");
    header.json.size = thr_output_size(gltf->output) - sizeof header;

    Chunk binary = {thr_output_size(gltf->buffer), "BIN"};
    if (binary.size > 0) {
        thr_output_write(gltf->output, &binary, sizeof binary);
        thr_output_append(gltf->output, gltf->buffer);
    }
    *bytes = header.size = thr_output_size(gltf->output);
    thr_output_patch(gltf->output, 0, &header, sizeof header);
    return thr_output_commit(gltf->output, error);
}

/* The document takes its name last, so that whoever sees it finds all that it refers to. */
static gboolean finish_file_set(ThrGltf *gltf, guint64 *bytes, GError **error)
{
    write_json(gltf);
    write_text(gltf, "\n");
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)thr_output_free);
    for (guint i = 0; i < gltf->pictures->len; i++) {
        g_autofree char *path = picture_path(gltf, i);
        ThrOutput *file = thr_output_open(path, error);
        if (!file)
            return FALSE;
        GBytes *picture = gltf->pictures->pdata[i];
        thr_output_write(file, g_bytes_get_data(picture, NULL), g_bytes_get_size(picture));
        g_ptr_array_add(files, file);
    }
    if (gltf->counts[THR_GLTF_VIEWS] > 0)
        g_ptr_array_add(files, g_steal_pointer(&gltf->buffer));
    g_ptr_array_add(files, g_steal_pointer(&gltf->output));
    *bytes = 0;
    for (guint i = 0; i < files->len; i++)
        *bytes += thr_output_size(files->pdata[i]);
    return thr_output_commit_all((ThrOutput *const *)files->pdata, files->len, error);
}

gboolean thr_gltf_finish(ThrGltf *gltf, guint64 *bytes, GError **error)
{
    if (!thr_gltf_check(gltf, error))
        return FALSE;
    return gltf->is_glb ? finish_glb(gltf, bytes, error) : finish_file_set(gltf, bytes, error);
}
