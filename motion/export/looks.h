/* Materials, textures and bind poses for the writers, and a cache of what a file already holds, so
 * that agents who look alike share it. */
#pragma once

#include "motion/rig/model.h"
#include "sim/asset/image.h"

/* One material in the colour of one palette. Palettes that agree on a material give one look. */
typedef struct {
    const ThrMaterial *material;
    vec4s colour; /* each part from 0 to 1 */
    int palette;  /* the first with this colour; -1 when the model has none */
} ThrLook;

ThrLook thr_look(const ThrModel *model, guint palette, guint material);
/* Such as "Shirt_3". */
char *thr_look_name(ThrLook look);

gboolean thr_image_is_png(GBytes *picture);    /* else it is JPEG */
gboolean thr_image_has_alpha(GBytes *picture); /* by its header */
const char *thr_image_extension(GBytes *picture);

gboolean thr_mesh_has_uvs(const ThrMesh *mesh);
/* Whether any vertex of a run of its indices is not white. */
gboolean thr_mesh_has_colours(const ThrMesh *mesh, guint first_index, guint index_count);

/* Textures that were made for a format which packs them otherwise. Threads may share it. */
typedef struct ThrImageCache ThrImageCache;

ThrImageCache *thr_image_cache_new(void);
void thr_image_cache_free(ThrImageCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrImageCache, thr_image_cache_free)
/* A PNG of the channels, which the cache owns; NULL if none of their files can be decoded. */
GBytes *thr_image_cache_compose(ThrImageCache *cache, const ThrImageChannel channels[4]);

/* Where each joint is in the character's space when the mesh is bound. Free with g_free(). */
ThrTransform *thr_bind_pose(const ThrSkeleton *skeleton, float size);

/* The ids of objects already written, keyed by `kind`, `source` and `variant`. */
typedef struct ThrIdCache ThrIdCache;

ThrIdCache *thr_id_cache_new(void);
void thr_id_cache_free(ThrIdCache *cache);
/* The slot for that id, valid as long as the cache. It holds -1 until it is set. */
gint64 *thr_id_cache_slot(ThrIdCache *cache, guint kind, gconstpointer source, double variant);
/* The first file with these bytes that the cache was shown, so that characters share textures. */
GBytes *thr_id_cache_intern(ThrIdCache *cache, GBytes *picture);
