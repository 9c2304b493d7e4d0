/* Materials, textures and bind poses for the writers, and a cache of what a file already holds, so
 * that agents who look alike share it. */
#pragma once

#include "motion/rig/model.h"
#include "sim/asset/image.h"

/* One material in the colour of one palette. Palettes that agree on a material give one look. */
typedef struct {
    const ThrMaterial *material;
    vec4s colour;         /* each part from 0 to 1 */
    ThrRecolour recolour; /* see thr_look_texture() */
    int palette;          /* the first with this colour; -1 when the model has none */
} ThrLook;

ThrLook thr_look(const ThrModel *model, guint palette, guint material);
/* Such as "Shirt_3". */
char *thr_look_name(ThrLook look);

gboolean thr_image_is_png(GBytes *picture);    /* else it is JPEG */
gboolean thr_image_has_alpha(GBytes *picture); /* by its header */
const char *thr_image_extension(GBytes *picture);

gboolean thr_mesh_has_uvs(const ThrMesh *mesh);

/* Textures that were made for a format which packs them otherwise. Threads may share it. */
typedef struct ThrImageCache ThrImageCache;

ThrImageCache *thr_image_cache_new(void);
void thr_image_cache_free(ThrImageCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrImageCache, thr_image_cache_free)
/* A PNG of the channels, which the cache owns; NULL if none of their files can be decoded. */
GBytes *thr_image_cache_compose(ThrImageCache *cache, const ThrImageChannel channels[4]);
/* The look's colour texture, recoloured and then multiplied by `factor`. No format can shift a hue,
 * so this is a copy, which the cache owns; or the material's own if the look does not recolour it.
 */
GBytes *thr_look_texture(ThrImageCache *cache, ThrLook look, vec4s factor);

/* Where each joint is in the character's space when the mesh is bound. Free with g_free(). */
ThrTransform *thr_bind_pose(const ThrSkeleton *skeleton, float size);

/* The ids of objects already written, keyed by `kind`, `source` and `variant`. */
typedef struct ThrIdCache ThrIdCache;

ThrIdCache *thr_id_cache_new(void);
/* Where the file's writer makes textures: the cache's own, unless it was given one to share. */
ThrImageCache *thr_id_cache_images(const ThrIdCache *cache);
void thr_id_cache_share_images(ThrIdCache *cache, ThrImageCache *images);
void thr_id_cache_free(ThrIdCache *cache);
/* The slot for that id, valid as long as the cache. It holds -1 until it is set. */
gint64 *thr_id_cache_slot(ThrIdCache *cache, guint kind, gconstpointer source, double variant);
/* The first file with these bytes that the cache was shown, so that characters share textures. */
GBytes *thr_id_cache_intern(ThrIdCache *cache, GBytes *picture);
