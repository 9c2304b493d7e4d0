/* The container, the document and its extensions. */
#include "sim/asset/gltf.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define GLB_HEADER 12
#define CHUNK_HEADER 8

/* Those that are read, and those that change nothing that Throng keeps. */
static const char *const known_extensions[] = {
    "???_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    "*_lights_*",
    "KHR_xmp*",
    "VRM",
    "VRMC_vrm",
    NULL,
};

/* A texture in another format has a fallback, or else gets a warning of its own. */
static const char *const texture_extensions[] = {"*_texture_basisu", "*_texture_avif",
                                                 "*_texture_dds", NULL};
/* Without these the shape is still right. */
static const char *const material_extensions[] = {"*_materials_*", NULL};

static gboolean matches_any(const char *name, const char *const *patterns)
{
    while (*patterns && !g_pattern_match_simple(*patterns, name))
        patterns++;
    return *patterns != NULL;
}

const char *thr_gltf_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(thr_gltf_get(object, key));
    return text ? text : "";
}

guint64 thr_gltf_count_of(const cJSON *object, const char *key)
{
    const cJSON *number = thr_gltf_get(object, key);
    if (!number)
        return 0;
    double value = cJSON_GetNumberValue(number);
    return value >= 0 && value <= THR_MAX_ASSET_BYTES ? (guint64)value : THR_MAX_ASSET_BYTES + 1;
}

cJSON *thr_gltf_item(const ThrGltfItems *list, const cJSON *number)
{
    double index = cJSON_GetNumberValue(number);
    return index >= 0 && index < list->count ? list->items[number->valueint] : NULL;
}

gboolean thr_gltf_fail(const ThrGltfFile *file, const char *part, const cJSON *number,
                       GError **error)
{
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s cannot be read (%s[%d] is missing, cut short or invalid); copy or export "
                      "it again"),
                    file->path, part, number ? number->valueint : -1);
}

ThrGltfItems thr_gltf_index(const cJSON *array)
{
    ThrGltfItems list = {g_new(cJSON *, cJSON_GetArraySize(array))};
    for (cJSON *item = cJSON_IsArray(array) ? array->child : NULL; item; item = item->next)
        list.items[list.count++] = item;
    return list;
}

/* Steps over a chunk of a .glb. One that is cut short gives what there is of it. */
static GBytes *next_chunk(GBytes *whole, gsize *at)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(whole, &size);
    if (*at + CHUNK_HEADER > size)
        return NULL;
    guint32 declared;
    memcpy(&declared, bytes + *at, sizeof declared);
    gsize start = *at + CHUNK_HEADER;
    gsize length = MIN(GUINT32_FROM_LE(declared), size - start);
    *at = start + (length + 3) / 4 * 4;
    return g_bytes_new_from_bytes(whole, start, length);
}

static cJSON *parse_document(const char *path, GBytes *whole, GBytes **body)
{
    if (g_bytes_get_size(whole) < GLB_HEADER ||
        memcmp(g_bytes_get_data(whole, NULL), "glTF", 4) != 0) {
        g_autofree char *text = thr_text_read(path, THR_MAX_ASSET_BYTES, NULL, NULL);
        return cJSON_Parse(text);
    }
    gsize at = GLB_HEADER;
    g_autoptr(GBytes) text = next_chunk(whole, &at);
    *body = next_chunk(whole, &at);
    return text ? cJSON_ParseWithLength(g_bytes_get_data(text, NULL), g_bytes_get_size(text))
                : NULL;
}

static gboolean check_required(const char *path, const cJSON *json, GError **error)
{
    const cJSON *entry;
    cJSON_ArrayForEach (entry, thr_gltf_get(json, "extensionsRequired")) {
        g_autofree char *name =
            g_utf8_make_valid(cJSON_IsString(entry) ? entry->valuestring : "", -1);
        if (!matches_any(name, known_extensions) && !matches_any(name, texture_extensions) &&
            !matches_any(name, material_extensions)) {
            return thr_fail(error, THR_ERROR_INPUT,
                            _("%s needs the glTF extension %s, which Throng does not read; export "
                              "it without that"),
                            path, g_strdelimit(name, "\r\n", ' '));
        }
    }
    return TRUE;
}

gboolean thr_gltf_file_open(const char *path, ThrGltfFile **file, GError **error)
{
    *file = NULL;
    if (!thr_path_has_extension(path, ".gltf") && !thr_path_has_extension(path, ".glb") &&
        !thr_path_has_extension(path, ".vrm"))
        return TRUE;
    g_autoptr(GBytes) whole = thr_file_read(path, THR_MAX_ASSET_BYTES, error);
    if (!whole)
        return FALSE;
    g_autoptr(GBytes) body = NULL;
    g_autoptr(cJSON) json = parse_document(path, whole, &body);
    /* Assimp reads version 1 itself, and says what is wrong with the rest. */
    if (*thr_gltf_text(thr_gltf_get(json, "asset"), "version") != '2')
        return TRUE;
    if (!check_required(path, json, error))
        return FALSE;
    ThrGltfFile *opened = *file = g_new(ThrGltfFile, 1);
    *opened = (ThrGltfFile){
        .path = path,
        .body = g_steal_pointer(&body),
        .buffers = thr_gltf_index(thr_gltf_get(json, "buffers")),
        .views = thr_gltf_index(thr_gltf_get(json, "bufferViews")),
        .accessors = thr_gltf_index(thr_gltf_get(json, "accessors")),
        .materials = thr_gltf_index(thr_gltf_get(json, "materials")),
        .textures = thr_gltf_index(thr_gltf_get(json, "textures")),
        .images = thr_gltf_index(thr_gltf_get(json, "images")),
        .samplers = thr_gltf_index(thr_gltf_get(json, "samplers")),
    };
    opened->json = g_steal_pointer(&json);
    opened->buffer_bytes = g_new0(GBytes *, opened->buffers.count);
    opened->view_bytes = g_new0(GBytes *, opened->views.count);
    opened->mappings = g_new(ThrUvMapping, opened->materials.count + 1);
    for (guint i = 0; i < opened->materials.count; i++)
        opened->mappings[i] = thr_gltf_material_mapping(opened->materials.items[i]);
    opened->mappings[opened->materials.count] = THR_UV_IDENTITY;
    return TRUE;
}

void thr_gltf_file_free(ThrGltfFile *file)
{
    if (!file)
        return;
    for (guint i = 0; i < file->buffers.count; i++)
        g_bytes_unref(file->buffer_bytes[i]);
    for (guint i = 0; i < file->views.count; i++)
        g_bytes_unref(file->view_bytes[i]);
    const ThrGltfItems lists[] = {file->buffers,  file->views,  file->accessors, file->materials,
                                  file->textures, file->images, file->samplers};
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++)
        g_free(lists[i].items);
    g_free(file->buffer_bytes);
    g_free(file->view_bytes);
    g_free(file->mappings);
    g_bytes_unref(file->body);
    cJSON_Delete(file->json);
    g_free(file);
}

void thr_gltf_report_losses(const ThrGltfFile *file, const char *place, ThrReport *report)
{
    g_autoptr(GString) unread = g_string_new(NULL);
    const cJSON *entry;
    cJSON_ArrayForEach (entry, thr_gltf_get(file->json, "extensionsUsed")) {
        g_autofree char *name =
            g_utf8_make_valid(cJSON_IsString(entry) ? entry->valuestring : "", -1);
        if (*name && !matches_any(name, known_extensions) && !matches_any(name, texture_extensions))
            g_string_append_printf(unread, "%s%s", unread->len ? ", " : "", name);
    }
    /* VRM 0 keeps its toon shading in its one extension. */
    cJSON_ArrayForEach (entry,
                        thr_gltf_get(thr_gltf_extension(file->json, "VRM"), "materialProperties")) {
        if (strstr(thr_gltf_text(entry, "shader"), "MToon") && !strcasestr(unread->str, "MToon"))
            g_string_append_printf(unread, "%sVRM/MToon", unread->len ? ", " : "");
    }
    if (unread->len > 0) {
        thr_report_add(report, THR_WARNING, place,
                       _("%s: what these glTF extensions add is left out: %s"), file->path,
                       g_strdelimit(unread->str, "\r\n", ' '));
    }
    if (file->has_blend_shapes) {
        thr_report_add(report, file->animates_blend_shapes ? THR_WARNING : THR_NOTE, place,
                       _("%s: its blend shapes are left out, and the meshes keep the shape that "
                         "they have at rest"),
                       file->path);
    }
}
