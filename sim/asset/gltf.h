/* glTF 2.0 as it is published. Assimp reads only plain float data, so it is given an unpacked copy
 * of the geometry and the animation. The materials are read here, since each version of Assimp
 * drops or renames other parts of them. */
#pragma once

#include "base/json.h"
#include "sim/asset/asset.h"
#include "sim/asset/textures.h"

/* One of the document's lists, indexed. */
typedef struct {
    cJSON **items;
    guint count;
} ThrGltfItems;

/* Anything but an array gives no items. */
ThrGltfItems thr_gltf_index(const cJSON *array);

static inline void thr_gltf_items_clear(ThrGltfItems *list)
{
    g_free(list->items);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrGltfItems, thr_gltf_items_clear)

typedef struct {
    const char *path;
    cJSON *json;
    GBytes *body; /* the binary chunk of a .glb, or NULL */
    ThrGltfItems buffers, views, accessors, materials, textures, images, samplers;
    GBytes **buffer_bytes, **view_bytes; /* each NULL until it is needed */
    guint64 unpacked_size;               /* bytes, so far */
    ThrUvMapping *mappings;              /* for each material, and last for the default */
    gboolean has_draco, has_blend_shapes, animates_blend_shapes;
} ThrGltfFile;

/* Sets `file` to NULL for one that is not glTF 2.0. Fails if it requires an extension that cannot
 * be done without. `path` outlives the file. */
gboolean thr_gltf_file_open(const char *path, ThrGltfFile **file, GError **error);
void thr_gltf_file_free(ThrGltfFile *file);

/* A .glb without meshopt compression, quantization, sparse accessors or textures. Each material in
 * it is only a name, which is its index. */
GBytes *thr_gltf_unpack(ThrGltfFile *file, GError **error);

/* The first gives the asset its materials, and the second textures to those that it uses. */
void thr_gltf_read_materials(const ThrGltfFile *file, ThrAsset *asset);
void thr_gltf_read_maps(ThrGltfFile *file, ThrAsset *asset, ThrTextures *textures);
ThrUvMapping thr_gltf_material_mapping(const cJSON *material);

/* Names the extensions and the blend shapes that are left out. */
void thr_gltf_report_losses(const ThrGltfFile *file, const char *place, ThrReport *report);

/* For the files of this reader. JSON arguments may be NULL. */

static inline cJSON *thr_gltf_get(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static inline cJSON *thr_gltf_extension(const cJSON *object, const char *name)
{
    return thr_gltf_get(thr_gltf_get(object, "extensions"), name);
}

/* Empty if there is none. */
const char *thr_gltf_text(const cJSON *object, const char *key);
/* A whole number from 0 to THR_MAX_ASSET_BYTES: 0 if there is none, and past that if it is bad. */
guint64 thr_gltf_count_of(const cJSON *object, const char *key);
/* The item that a number refers to, or NULL. */
cJSON *thr_gltf_item(const ThrGltfItems *list, const cJSON *number);

gboolean thr_gltf_fail(const ThrGltfFile *file, const char *part, const cJSON *number,
                       GError **error);

/* The contents of a data: URI, or NULL for any other. */
GBytes *thr_gltf_embedded(const char *uri);
/* The decompressed bytes of a buffer view, which the file owns. */
GBytes *thr_gltf_view(ThrGltfFile *file, const cJSON *number, GError **error);

enum {
    THR_GLTF_TYPE_INT8 = 5120,
    THR_GLTF_TYPE_UINT8,
    THR_GLTF_TYPE_INT16,
    THR_GLTF_TYPE_UINT16,
    THR_GLTF_TYPE_UINT32 = 5125,
    THR_GLTF_TYPE_FLOAT,
};

/* An accessor's elements, packed, with components of `type`: UINT16, UINT32 or FLOAT. */
GBytes *thr_gltf_accessor(ThrGltfFile *file, const cJSON *number, guint type, GError **error);
