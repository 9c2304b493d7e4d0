/* A mesh laid out for drawing, whole or with fewer triangles. No OpenGL is needed to make one. */
#pragma once

#include "motion/rig/model.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

typedef struct {
    ThrVertex base;
    vec3s shade; /* multiplies the material's colour, in place of a texture that was dropped */
    guint32 material;
} ThrDrawVertex;

/* Triangles that are drawn together. Materials without a texture share a batch. */
typedef struct {
    guint first_index, index_count;
    int texture; /* the material whose texture it shows, or -1 */
    gboolean double_sided, cut_out;
    float top; /* the y of its highest vertex */
} ThrBatch;

typedef struct {
    GArray *vertices; /* of ThrDrawVertex */
    GArray *indices;  /* of guint32 */
    GArray *batches;  /* of ThrBatch */
} ThrDetail;

/* `pictures` has each material's decoded texture, with alpha, or NULL. */
ThrDetail thr_detail_whole(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures);

/* The mesh as one batch without textures, with one vertex where the whole has several of one
 * material. This is what thr_detail_reduce() starts from. */
ThrDetail thr_detail_welded(const ThrModel *model, const ThrMesh *mesh, GdkPixbuf *const *pictures);
/* About `triangles` triangles, or fewer. */
ThrDetail thr_detail_reduce(const ThrDetail *welded, const ThrSkeleton *skeleton, guint triangles);

void thr_detail_clear(ThrDetail *detail);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrDetail, thr_detail_clear)
