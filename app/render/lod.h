/* Levels of detail: a mesh prepared for drawing, whole or simplified. No OpenGL is needed to make
 * one. */
#pragma once

#include "motion/rig/model.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

typedef struct {
    ThrVertex base;
    /* Multiplies the material's colour: the vertex colour, and a texture that was dropped. Its
     * alpha is scaled so that a cut-out ends at a half. */
    vec4s shade;
    guint32 material;
} ThrDrawVertex;

/* Triangles that are drawn together. Materials without a texture share a batch. */
typedef struct {
    guint first_index, index_count;
    int texture; /* the material whose texture it shows, or -1 */
    gboolean double_sided;
    gboolean cut_out, blended; /* what is blended is also cut out where it is nearly clear */
    float top;                 /* the y of its highest vertex */
} ThrBatch;

typedef struct {
    GArray *vertices; /* of ThrDrawVertex */
    GArray *indices;  /* of guint32 */
    GArray *batches;  /* of ThrBatch */
} ThrLodMesh;

/* `pictures` has each material's decoded texture, with alpha, or NULL. */
ThrLodMesh thr_lod_whole(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures);

/* The mesh as one batch without textures, with one vertex where the whole has several of one
 * material. This is what thr_lod_reduce() starts from. */
ThrLodMesh thr_lod_welded(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures);
/* About `triangles` triangles, or fewer. */
ThrLodMesh thr_lod_reduce(const ThrLodMesh *welded, const ThrSkeleton *skeleton, guint triangles);

void thr_lod_clear(ThrLodMesh *lod);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrLodMesh, thr_lod_clear)
