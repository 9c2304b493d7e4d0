/* Copies the document with new accessors, each packed in a view of its own, in one new buffer. Only
 * what Throng uses is copied, so the blend shapes of a face cost nothing. */
#include "sim/asset/gltf.h"

#include <string.h>

typedef struct {
    ThrGltfFile *file;
    cJSON *accessors, *views; /* the new lists */
    int accessor_count, view_count;
    int *numbers; /* for each of the file's accessors, its new number plus 1, or 0 */
    GString *buffer;
    GError **error;
} Unpacking;

static void pad_to_four(GString *bytes, char filler)
{
    while (bytes->len % 4 != 0)
        g_string_append_c(bytes, filler);
}

static int add_view(Unpacking *unpacking, GBytes *bytes)
{
    cJSON *view = cJSON_CreateObject();
    cJSON_AddNumberToObject(view, "buffer", 0);
    cJSON_AddNumberToObject(view, "byteOffset", (double)unpacking->buffer->len);
    cJSON_AddNumberToObject(view, "byteLength", (double)g_bytes_get_size(bytes));
    cJSON_AddItemToArray(unpacking->views, view);
    g_string_append_len(unpacking->buffer, g_bytes_get_data(bytes, NULL),
                        (gssize)g_bytes_get_size(bytes));
    pad_to_four(unpacking->buffer, 0);
    return unpacking->view_count++;
}

/* Makes `number`, which may be NULL, refer to an unpacked copy of its accessor. Assimp fills those
 * that are `in_draco` itself. */
static gboolean unpack_accessor(Unpacking *unpacking, cJSON *number, guint type, gboolean in_draco)
{
    if (!number)
        return TRUE;
    const cJSON *from = thr_gltf_item(&unpacking->file->accessors, number);
    if (!from)
        return thr_gltf_fail(unpacking->file, "accessors", number, unpacking->error);
    int *known = &unpacking->numbers[number->valueint];
    if (*known == 0) {
        cJSON *to = cJSON_CreateObject();
        cJSON_AddItemToArray(unpacking->accessors, to);
        *known = ++unpacking->accessor_count;
        cJSON_AddNumberToObject(to, "componentType", type);
        cJSON_AddStringToObject(to, "type", thr_gltf_text(from, "type"));
        cJSON_AddNumberToObject(to, "count", (double)thr_gltf_count_of(from, "count"));
        if (!in_draco) {
            g_autoptr(GBytes) bytes =
                thr_gltf_accessor(unpacking->file, number, type, unpacking->error);
            if (!bytes)
                return FALSE;
            cJSON_AddNumberToObject(to, "bufferView", add_view(unpacking, bytes));
        }
    }
    cJSON_SetNumberValue(number, *known - 1);
    return TRUE;
}

static gboolean is_used_attribute(const char *name)
{
    return g_str_equal(name, "POSITION") || g_str_equal(name, "NORMAL") ||
           g_str_equal(name, "COLOR_0") || g_str_has_prefix(name, "TEXCOORD_") ||
           g_str_has_prefix(name, "JOINTS_") || g_str_has_prefix(name, "WEIGHTS_");
}

/* `packed` lists the attributes that are in a Draco stream, or is NULL. */
static gboolean unpack_attributes(Unpacking *unpacking, cJSON *attributes, cJSON *packed)
{
    for (cJSON *next, *entry = cJSON_IsObject(attributes) ? attributes->child : NULL; entry;
         entry = next) {
        next = entry->next;
        guint type =
            g_str_has_prefix(entry->string, "JOINTS_") ? THR_GLTF_TYPE_UINT16 : THR_GLTF_TYPE_FLOAT;
        if (!is_used_attribute(entry->string)) {
            cJSON_DeleteItemFromObjectCaseSensitive(packed, entry->string);
            cJSON_Delete(cJSON_DetachItemViaPointer(attributes, entry));
        } else if (!unpack_accessor(unpacking, entry, type,
                                    thr_gltf_get(packed, entry->string) != NULL)) {
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean unpack_primitive(Unpacking *unpacking, cJSON *primitive, gboolean keeps_targets)
{
    cJSON *draco = thr_gltf_extension(primitive, "KHR_draco_mesh_compression");
    if (draco) {
        unpacking->file->has_draco = TRUE;
        cJSON *number = thr_gltf_get(draco, "bufferView");
        GBytes *stream = thr_gltf_view(unpacking->file, number, unpacking->error);
        if (!stream)
            return FALSE;
        cJSON_SetNumberValue(number, add_view(unpacking, stream));
    }
    unpacking->file->has_blend_shapes |= cJSON_GetArraySize(thr_gltf_get(primitive, "targets")) > 0;
    if (!keeps_targets)
        cJSON_DeleteItemFromObjectCaseSensitive(primitive, "targets");
    cJSON *target;
    cJSON_ArrayForEach (target, thr_gltf_get(primitive, "targets")) {
        if (!unpack_attributes(unpacking, target, NULL))
            return FALSE;
    }
    cJSON *attributes = thr_gltf_get(primitive, "attributes");
    const cJSON *positions =
        thr_gltf_item(&unpacking->file->accessors, thr_gltf_get(attributes, "POSITION"));
    /* Assimp 5.2 loses the indices of a Draco stream if they are asked for in 32 bits. */
    gboolean is_narrow = draco && thr_gltf_count_of(positions, "count") <= G_MAXUINT16;
    return unpack_attributes(unpacking, attributes, thr_gltf_get(draco, "attributes")) &&
           unpack_accessor(unpacking, thr_gltf_get(primitive, "indices"),
                           is_narrow ? THR_GLTF_TYPE_UINT16 : THR_GLTF_TYPE_UINT32, draco != NULL);
}

static gboolean unpack_mesh(Unpacking *unpacking, cJSON *mesh)
{
    gboolean is_shaped = FALSE;
    cJSON *item;
    cJSON_ArrayForEach (item, thr_gltf_get(mesh, "weights"))
        is_shaped |= item->valuedouble != 0;
    cJSON_ArrayForEach (item, thr_gltf_get(mesh, "primitives")) {
        if (!unpack_primitive(unpacking, item, is_shaped))
            return FALSE;
    }
    return TRUE;
}

/* Keeps the channels that move nodes, each with a sampler of its own. */
static gboolean unpack_animation(Unpacking *unpacking, cJSON *animation)
{
    g_autoptr(cJSON) old = cJSON_DetachItemFromObjectCaseSensitive(animation, "samplers");
    g_auto(ThrGltfItems) old_samplers = thr_gltf_index(old);
    cJSON *samplers = cJSON_AddArrayToObject(animation, "samplers");
    cJSON *channels = thr_gltf_get(animation, "channels");
    int count = 0;
    for (cJSON *next, *channel = channels ? channels->child : NULL; channel; channel = next) {
        next = channel->next;
        const cJSON *target = thr_gltf_get(channel, "target");
        gboolean is_shape = g_str_equal(thr_gltf_text(target, "path"), "weights");
        unpacking->file->animates_blend_shapes |= is_shape;
        if (is_shape || !thr_gltf_get(target, "node")) {
            cJSON_Delete(cJSON_DetachItemViaPointer(channels, channel));
            continue;
        }
        cJSON *number = thr_gltf_get(channel, "sampler");
        cJSON *sampler = cJSON_Duplicate(thr_gltf_item(&old_samplers, number), TRUE);
        if (!sampler)
            return thr_gltf_fail(unpacking->file, "animations.samplers", number, unpacking->error);
        cJSON_AddItemToArray(samplers, sampler);
        cJSON_SetNumberValue(number, count);
        count++;
        if (!unpack_accessor(unpacking, thr_gltf_get(sampler, "input"), THR_GLTF_TYPE_FLOAT,
                             FALSE) ||
            !unpack_accessor(unpacking, thr_gltf_get(sampler, "output"), THR_GLTF_TYPE_FLOAT,
                             FALSE))
            return FALSE;
    }
    return TRUE;
}

static gboolean unpack_all(Unpacking *unpacking, cJSON *json)
{
    cJSON *item;
    cJSON_ArrayForEach (item, thr_gltf_get(json, "meshes")) {
        if (!unpack_mesh(unpacking, item))
            return FALSE;
    }
    cJSON_ArrayForEach (item, thr_gltf_get(json, "skins")) {
        if (!unpack_accessor(unpacking, thr_gltf_get(item, "inverseBindMatrices"),
                             THR_GLTF_TYPE_FLOAT, FALSE))
            return FALSE;
    }
    cJSON_ArrayForEach (item, thr_gltf_get(json, "animations")) {
        if (cJSON_IsObject(item) && !unpack_animation(unpacking, item))
            return FALSE;
    }
    return TRUE;
}

/* The parts that keep their numbers, and a stand-in for each material. */
static cJSON *copy_structure(const ThrGltfFile *file)
{
    static const char *const keys[] = {"asset", "scene",      "scenes",  "nodes",         "meshes",
                                       "skins", "animations", "cameras", "extensionsUsed"};
    cJSON *json = cJSON_CreateObject();
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        cJSON_AddItemToObject(json, keys[i],
                              cJSON_Duplicate(thr_gltf_get(file->json, keys[i]), TRUE));
    cJSON *item;
    cJSON_ArrayForEach (item, thr_gltf_get(json, "nodes"))
        cJSON_DeleteItemFromObjectCaseSensitive(item, "extensions");
    cJSON *materials = cJSON_AddArrayToObject(json, "materials");
    for (guint i = 0; i < file->materials.count; i++) {
        g_autofree char *name = g_strdup_printf("%u", i);
        cJSON *material = cJSON_CreateObject();
        cJSON_AddStringToObject(material, "name", name);
        cJSON_AddItemToArray(materials, material);
    }
    return json;
}

static void append_word(GString *bytes, gsize number)
{
    guint32 word = GUINT32_TO_LE(number);
    g_string_append_len(bytes, (const char *)&word, sizeof word);
}

/* Puts the header and the document in front of the buffer. */
static void wrap_as_glb(cJSON *json, GString *buffer)
{
    enum {
        GLB_VERSION = 2,
        HEADERS = 28 /* bytes: the file's and those of two chunks */
    };
    append_word(buffer, 0); /* a buffer may not be empty */
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddNumberToObject(entry, "byteLength", (double)buffer->len);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(json, "buffers"), entry);
    char *printed = cJSON_PrintUnformatted(json);
    g_autoptr(GString) text = g_string_new(printed);
    cJSON_free(printed);
    pad_to_four(text, ' ');

    g_autoptr(GString) front = g_string_new("glTF");
    append_word(front, GLB_VERSION);
    append_word(front, HEADERS + text->len + buffer->len);
    append_word(front, text->len);
    g_string_append(front, "JSON");
    g_string_append(front, text->str);
    append_word(front, buffer->len);
    g_string_append_len(front, "BIN", sizeof "BIN");
    g_string_prepend_len(buffer, front->str, (gssize)front->len);
}

GBytes *thr_gltf_unpack(ThrGltfFile *file, GError **error)
{
    g_autoptr(cJSON) json = copy_structure(file);
    g_autofree int *numbers = g_new0(int, file->accessors.count);
    g_autoptr(GString) buffer = g_string_new(NULL);
    Unpacking unpacking = {.file = file,
                           .accessors = cJSON_AddArrayToObject(json, "accessors"),
                           .views = cJSON_AddArrayToObject(json, "bufferViews"),
                           .numbers = numbers,
                           .buffer = buffer,
                           .error = error};
    if (!unpack_all(&unpacking, json))
        return NULL;
    wrap_as_glb(json, buffer);
    return g_string_free_to_bytes(g_steal_pointer(&buffer));
}
