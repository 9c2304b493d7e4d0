/* A glTF document that grows on the disk. Each of its lists has a scratch file, and so has its
 * buffer; they are joined when the document is finished. */
#pragma once

#include "motion/export/take.h"

/* A .glb counts its bytes in 32 bits. Some are kept for what lies between the lists. */
#define THR_GLB_MAX_BYTES (G_MAXUINT32 - (1 << 20))

typedef enum {
    THR_GLTF_NODES,
    THR_GLTF_SKINS,
    THR_GLTF_MESHES,
    THR_GLTF_MATERIALS,
    THR_GLTF_TEXTURES,
    THR_GLTF_TEXTURE_SAMPLERS,
    THR_GLTF_EXTENSIONS, /* the names of those used */
    THR_GLTF_IMAGES,
    THR_GLTF_ACCESSORS,
    THR_GLTF_VIEWS,
    THR_GLTF_CAMERAS,
    THR_GLTF_ANIMATIONS,
    THR_GLTF_TOP_NODES, /* of the one scene */
    THR_GLTF_SAMPLERS,  /* of the open animation */
    THR_GLTF_CHANNELS,  /* likewise */
    THR_GLTF_LIST_COUNT,
} ThrGltfList;

/* The numbers that glTF gives to kinds of component and of buffer view. */
enum {
    THR_GLTF_NO_TARGET = 0,
    THR_GLTF_UINT16 = 5123,
    THR_GLTF_UINT32 = 5125,
    THR_GLTF_FLOAT = 5126,
    THR_GLTF_VERTICES = 34962,
    THR_GLTF_INDICES = 34963,
};

typedef struct {
    guint view;
    gsize offset;
    guint component;
    guint width; /* components of an element: 1 to 4, or 16 */
    guint count;
    const float *min, *max; /* NULL, or the bounds of each component */
} ThrGltfAccessor;

typedef struct ThrGltf ThrGltf;

ThrGltf *thr_gltf_open(const char *path, const ThrExportTake *take, GError **error);
void thr_gltf_free(ThrGltf *gltf);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrGltf, thr_gltf_free)

/* Each of these adds an item to a list and returns its index. */
guint thr_gltf_add(ThrGltf *gltf, ThrGltfList list, const char *format, ...) G_GNUC_PRINTF(3, 4);
guint thr_gltf_add_view(ThrGltf *gltf, const void *bytes, gsize size, guint target);
guint thr_gltf_add_accessor(ThrGltf *gltf, ThrGltfAccessor accessor);
guint thr_gltf_add_image(ThrGltf *gltf, GBytes *picture);

/* Makes an animation of the samplers and channels added since the last, if there are any. */
void thr_gltf_end_animation(ThrGltf *gltf, const char *name);

/* In bytes, so far. */
guint64 thr_gltf_size(const ThrGltf *gltf);
guint thr_gltf_count(const ThrGltf *gltf, ThrGltfList list);

/* Fails once a write has failed or the document has outgrown its format. */
gboolean thr_gltf_check(const ThrGltf *gltf, GError **error);
gboolean thr_gltf_finish(ThrGltf *gltf, guint64 *bytes, GError **error);

/* Pieces of JSON. A member is written as ,"key":value and so must follow another. */
void thr_gltf_open_named(GString *json, const char *name);
void thr_gltf_number(GString *json, const char *key, float number);
void thr_gltf_numbers(GString *json, const char *key, const float *numbers, guint count);
