/* Buffers, views and accessors. This runs outside the child, so every offset is checked. Sizes are
 * at most about 2^31 each, so their sums and products fit in 64 bits. */
#include "sim/asset/gltf.h"

#include "base/error.h"
#include "base/text.h"

#include <meshoptimizer.h>
#include <string.h>

#define MAX_VERTEX_STRIDE 256 /* meshoptimizer's limit */

GBytes *thr_gltf_embedded(const char *uri)
{
    const char *comma = g_str_has_prefix(uri, "data:") ? strchr(uri, ',') : NULL;
    if (!comma)
        return NULL;
    gsize size = 0;
    guchar *bytes = g_base64_decode(comma + 1, &size);
    return g_bytes_new_take(bytes, size);
}

/* Zeroed memory, counted against the limit, since a few bytes of a file can ask for any amount. */
static void *allocate(ThrGltfFile *file, guint64 size, GError **error)
{
    file->unpacked_size += MIN(size, THR_MAX_ASSET_BYTES + 1);
    void *memory = file->unpacked_size <= THR_MAX_ASSET_BYTES ? g_try_malloc0(MAX(size, 1)) : NULL;
    if (!memory) {
        g_autofree char *limit = g_format_size_full(THR_MAX_ASSET_BYTES, G_FORMAT_SIZE_IEC_UNITS);
        thr_fail(error, THR_ERROR_LIMIT, _("%s unpacks to more than the limit of %s; export less"),
                 file->path, limit);
    }
    return memory;
}

static GBytes *read_beside(const ThrGltfFile *file, const char *uri, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(file->path);
    g_autofree char *unescaped = g_uri_unescape_string(uri, NULL);
    const char *const names[] = {unescaped ? unescaped : uri, uri};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = thr_path_resolve(folder, names[i]);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return thr_file_read(path, THR_MAX_ASSET_BYTES, error);
    }
    g_autofree char *shown = g_utf8_make_valid(names[0], -1);
    thr_fail(error, THR_ERROR_FILE,
             _("%s cannot be read without its data file %s; put that beside it"), file->path,
             g_strdelimit(shown, "\r\n", ' '));
    return NULL;
}

static GBytes *load_buffer(ThrGltfFile *file, const cJSON *number, GError **error)
{
    const cJSON *buffer = thr_gltf_item(&file->buffers, number);
    const char *uri = thr_gltf_text(buffer, "uri");
    if (!buffer || (!*uri && (number->valueint > 0 || !file->body))) {
        thr_gltf_fail(file, "buffers", number, error);
        return NULL;
    }
    GBytes **bytes = &file->buffer_bytes[number->valueint];
    if (!*bytes)
        *bytes = *uri ? thr_gltf_embedded(uri) : g_bytes_ref(file->body);
    if (!*bytes)
        *bytes = read_beside(file, uri, error);
    return *bytes;
}

/* The part of a buffer that a view, or the compression of one, refers to. */
static GBytes *slice_buffer(ThrGltfFile *file, const cJSON *view, GError **error)
{
    const cJSON *number = thr_gltf_get(view, "buffer");
    GBytes *buffer = load_buffer(file, number, error);
    if (!buffer)
        return NULL;
    guint64 offset = thr_gltf_count_of(view, "byteOffset");
    guint64 length = thr_gltf_count_of(view, "byteLength");
    if (offset + length <= g_bytes_get_size(buffer))
        return g_bytes_new_from_bytes(buffer, offset, length);
    thr_gltf_fail(file, "buffers", number, error);
    return NULL;
}

/* meshoptimizer asserts what is tested here. */
static gboolean decode_meshopt(const cJSON *packing, GBytes *packed, void *out, gsize count,
                               gsize stride)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(packed, &size);
    const char *mode = thr_gltf_text(packing, "mode");
    const char *filter = thr_gltf_text(packing, "filter");
    gboolean is_index = stride == 2 || stride == 4;
    if (g_str_equal(mode, "TRIANGLES"))
        return is_index && count % 3 == 0 &&
               meshopt_decodeIndexBuffer(out, count, stride, bytes, size) == 0;
    if (g_str_equal(mode, "INDICES"))
        return is_index && meshopt_decodeIndexSequence(out, count, stride, bytes, size) == 0;
    if (!g_str_equal(mode, "ATTRIBUTES") || stride == 0 || stride % 4 != 0 ||
        stride > MAX_VERTEX_STRIDE ||
        meshopt_decodeVertexBuffer(out, count, stride, bytes, size) != 0)
        return FALSE;
    if (g_str_equal(filter, "OCTAHEDRAL") && stride <= 8)
        meshopt_decodeFilterOct(out, count, stride);
    else if (g_str_equal(filter, "QUATERNION") && stride == 8)
        meshopt_decodeFilterQuat(out, count, stride);
    else if (g_str_equal(filter, "EXPONENTIAL"))
        meshopt_decodeFilterExp(out, count, stride);
    else
        return !*filter || g_str_equal(filter, "NONE");
    return TRUE;
}

static GBytes *decompress(ThrGltfFile *file, const cJSON *packing, GError **error)
{
    guint64 count = thr_gltf_count_of(packing, "count");
    guint64 stride = thr_gltf_count_of(packing, "byteStride");
    g_autoptr(GBytes) packed = slice_buffer(file, packing, error);
    g_autofree void *out = packed ? allocate(file, count * stride, error) : NULL;
    if (!out)
        return NULL;
    if (decode_meshopt(packing, packed, out, count, stride))
        return g_bytes_new_take(g_steal_pointer(&out), count * stride);
    thr_fail(error, THR_ERROR_INPUT,
             _("%s uses %s in a form that this version of meshoptimizer cannot decode; export it "
               "without compression, or with an older kind"),
             file->path, packing->string);
    return NULL;
}

GBytes *thr_gltf_view(ThrGltfFile *file, const cJSON *number, GError **error)
{
    const cJSON *view = thr_gltf_item(&file->views, number);
    if (!view) {
        thr_gltf_fail(file, "bufferViews", number, error);
        return NULL;
    }
    GBytes **bytes = &file->view_bytes[number->valueint];
    if (*bytes)
        return *bytes;
    const cJSON *packing = thr_gltf_extension(view, "EXT_meshopt_compression");
    if (!packing)
        packing = thr_gltf_extension(view, "KHR_meshopt_compression");
    g_autoptr(GError) fault = NULL;
    *bytes = packing ? decompress(file, packing, &fault) : slice_buffer(file, view, &fault);
    /* A compressed view may have an uncompressed fallback. */
    if (!*bytes && packing)
        *bytes = slice_buffer(file, view, NULL);
    if (!*bytes)
        g_propagate_error(error, g_steal_pointer(&fault));
    return *bytes;
}

/* Elements in memory. */
typedef struct {
    guint8 *bytes;
    guint64 type, width, stride;
    gboolean normalized;
} Elements;

/* In bytes; 0 for no type of glTF's. */
static gsize component_size(guint64 type)
{
    if (type == THR_GLTF_TYPE_UINT32 || type == THR_GLTF_TYPE_FLOAT)
        return 4;
    if (type == THR_GLTF_TYPE_INT16 || type == THR_GLTF_TYPE_UINT16)
        return 2;
    return type == THR_GLTF_TYPE_INT8 || type == THR_GLTF_TYPE_UINT8;
}

/* Components in an element; 0 for a type that no mesh, skin or animation has. */
static guint element_width(const cJSON *accessor)
{
    static const char *const types[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    guint width = G_N_ELEMENTS(types) - 1;
    while (width > 0 && g_strcmp0(types[width], thr_gltf_text(accessor, "type")) != 0)
        width--;
    return width;
}

static double read_component(const Elements *from, gsize element, gsize component)
{
    union {
        gint8 int8;
        guint8 uint8;
        gint16 int16;
        guint16 uint16;
        guint32 uint32;
        float real;
    } value = {.uint32 = 0};
    gsize size = component_size(from->type);
    memcpy(&value, from->bytes + element * from->stride + component * size, size);
    switch (from->type) {
    case THR_GLTF_TYPE_INT8:
        return from->normalized ? MAX(value.int8 / 127.0, -1) : value.int8;
    case THR_GLTF_TYPE_UINT8:
        return from->normalized ? value.uint8 / 255.0 : value.uint8;
    case THR_GLTF_TYPE_INT16:
        return from->normalized ? MAX(value.int16 / 32767.0, -1) : value.int16;
    case THR_GLTF_TYPE_UINT16:
        return from->normalized ? value.uint16 / 65535.0 : value.uint16;
    case THR_GLTF_TYPE_UINT32:
        return value.uint32;
    default:
        return value.real;
    }
}

static void copy_element(const Elements *to, gsize place, const Elements *from, gsize element)
{
    void *out = to->bytes + place * to->stride;
    for (gsize i = 0; i < to->width; i++) {
        double value = read_component(from, element, i);
        if (to->type == THR_GLTF_TYPE_FLOAT)
            ((float *)out)[i] = (float)value;
        else if (to->type == THR_GLTF_TYPE_UINT32)
            ((guint32 *)out)[i] = (guint32)fmin(fmax(value, 0), G_MAXUINT32);
        else
            ((guint16 *)out)[i] = (guint16)fmin(fmax(value, 0), G_MAXUINT16);
    }
}

/* Points `elements` at `count` of them, where `json` gives a view and an offset. */
static gboolean locate(ThrGltfFile *file, const cJSON *json, guint64 count, Elements *elements,
                       GError **error)
{
    const cJSON *number = thr_gltf_get(json, "bufferView");
    GBytes *view = thr_gltf_view(file, number, error);
    if (!view)
        return FALSE;
    guint64 size = component_size(elements->type) * elements->width;
    guint64 offset = thr_gltf_count_of(json, "byteOffset");
    elements->stride = thr_gltf_count_of(thr_gltf_item(&file->views, number), "byteStride");
    if (elements->stride == 0)
        elements->stride = size;
    if (size == 0 || count == 0 ||
        offset + (count - 1) * elements->stride + size > g_bytes_get_size(view))
        return thr_gltf_fail(file, "bufferViews", number, error);
    elements->bytes = (guint8 *)g_bytes_get_data(view, NULL) + offset;
    return TRUE;
}

static gboolean apply_sparse(ThrGltfFile *file, const cJSON *sparse, Elements values,
                             const Elements *to, guint64 to_count, GError **error)
{
    const cJSON *where = thr_gltf_get(sparse, "indices");
    guint64 count = thr_gltf_count_of(sparse, "count");
    Elements places = {.type = thr_gltf_count_of(where, "componentType"), .width = 1};
    if (!locate(file, where, count, &places, error) ||
        !locate(file, thr_gltf_get(sparse, "values"), count, &values, error))
        return FALSE;
    for (gsize i = 0; i < count; i++) {
        double place = read_component(&places, i, 0);
        if (!(place >= 0 && place < (double)to_count))
            return thr_gltf_fail(file, "bufferViews", thr_gltf_get(where, "bufferView"), error);
        copy_element(to, (gsize)place, &values, i);
    }
    return TRUE;
}

GBytes *thr_gltf_accessor(ThrGltfFile *file, const cJSON *number, guint type, GError **error)
{
    const cJSON *accessor = thr_gltf_item(&file->accessors, number);
    guint64 count = thr_gltf_count_of(accessor, "count");
    Elements from = {.type = thr_gltf_count_of(accessor, "componentType"),
                     .width = element_width(accessor),
                     .normalized = type == THR_GLTF_TYPE_FLOAT &&
                                   cJSON_IsTrue(thr_gltf_get(accessor, "normalized"))};
    if (from.width == 0) {
        thr_gltf_fail(file, "accessors", number, error);
        return NULL;
    }
    if (count > 0 && thr_gltf_get(accessor, "bufferView") &&
        !locate(file, accessor, count, &from, error))
        return NULL;
    Elements to = {.type = type, .width = from.width, .stride = from.width * component_size(type)};
    g_autofree guint8 *bytes = to.bytes = allocate(file, count * to.stride, error);
    if (!bytes)
        return NULL;
    for (gsize i = 0; from.bytes && i < count; i++)
        copy_element(&to, i, &from, i);
    const cJSON *sparse = thr_gltf_get(accessor, "sparse");
    if (sparse && !apply_sparse(file, sparse, from, &to, count, error))
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&bytes), count * to.stride);
}
