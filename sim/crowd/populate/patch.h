/* A piece of ground on which bodies of one size can stand, as triangles to draw points from. */
#pragma once

#include "sim/world/world.h"

typedef struct {
    vec2s points[3]; /* anticlockwise */
    int layer;
    int region; /* of the body's roadmap */
    double area_so_far;
} ThrPatchTriangle;

typedef struct {
    THR_LIST(ThrPatchTriangle) triangles;
    double area;
} ThrPatch;

/* Where in `shape` the centre of such a body can be. */
ThrPatch *thr_patch_new(ThrWorld *world, const ThrShape *shape, ThrFloorHint hint, float radius);
void thr_patch_free(ThrPatch *patch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPatch, thr_patch_free)

/* `point` is some point of the region. */
typedef gboolean (*ThrRegionFilter)(int region, ThrLayerPoint point, gpointer data);
/* The part of a patch that lies in the regions that `keep` accepts. */
ThrPatch *thr_patch_filter(const ThrPatch *patch, ThrRegionFilter keep, gpointer data);

/* The same ground in triangles of at most that area, neighbours mostly following each other. */
ThrPatch *thr_patch_divide(const ThrPatch *patch, double max_area);

/* The triangle in which thr_patch_draw() puts that key. */
guint thr_patch_choose(const ThrPatch *patch, guint32 key);
/* A point by chance, evenly over a patch that is not empty. */
ThrLayerPoint thr_patch_draw(const ThrPatch *patch, guint32 key);

vec2s thr_patch_centre(const ThrPatch *patch);
gboolean thr_patch_holds(const ThrPatch *patch, ThrLayerPoint point);
gboolean thr_patch_triangle_holds(const ThrPatchTriangle *triangle, vec2s point);

/* The part of a patch that lies in the region that has most of it. */
ThrPatch *thr_patch_largest_part(const ThrPatch *patch);
