/* The topology layer: the free ground as a body of one size finds it. Its triangles are the dual of
 * the walls' Voronoi diagram, and their sides carry the exact clearances: see
 * kernels/world/roadmap.h. A roadmap never changes, so threads may share it. */
#pragma once

#include "kernels/world/roadmap.h"
#include "sim/world/floor-plan.h"
#include "sim/world/triangulation.h"

#define THR_ROADMAP_HINTS 64 /* along each axis */

/* A triangle near each point of a grid over one layer. */
typedef struct {
    vec2s low, per_metre;
    int triangles[THR_ROADMAP_HINTS][THR_ROADMAP_HINTS];
} ThrRoadmapHints;

/* A ride on an escalator, between points on its level steps. */
typedef struct {
    ThrLayerPoint ends[2]; /* their layers are NO_LAYER if it does not reach a floor */
    int regions[2];        /* both NO_REGION if this body cannot ride it */
} ThrRoadmapRide;

typedef struct {
    THR_LIST(RoadTriangle) triangles;
    THR_LIST(RoadVertex) vertices;
    THR_LIST(RoadNode) nodes; /* in the order of their triangles */
    guint region_count;
    guint closed_gaps; /* roadmaps of one set that close as many are the same */

    ThrRoadmapHints *hints;         /* for each layer */
    THR_LIST(ThrRoadmapRide) rides; /* for each escalator */
} ThrRoadmap;

/* `mesh` is joined, with its gaps spanned. With a radius of 0 only walls are closed. `rides` need
 * only their ends. */
ThrRoadmap *thr_roadmap_new(const ThrTriangulation *mesh, float radius, const ThrRoadmapRide *rides,
                            guint ride_count);
void thr_roadmap_free(ThrRoadmap *roadmap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRoadmap, thr_roadmap_free)

/* The `closed_gaps` that such a roadmap would have. */
guint thr_roadmap_count_closed_gaps(const ThrTriangulation *mesh, float radius);

/* The point must have a layer. */
int thr_roadmap_locate(const ThrRoadmap *roadmap, ThrLayerPoint point);
/* The body can walk between two points exactly when they are in one region. */
int thr_roadmap_region(const ThrRoadmap *roadmap, ThrLayerPoint point);
/* Whether it can get from one region to another, on foot and by escalators. */
gboolean thr_roadmap_leads_to(const ThrRoadmap *roadmap, int from, int to);
/* The same number for regions that lead to each other both ways. */
int thr_roadmap_district(const ThrRoadmap *roadmap, int region);
/* Where a straight walk to `to` ends: its layer is NO_LAYER if something is in the way. */
ThrLayerPoint thr_roadmap_walk(const ThrRoadmap *roadmap, ThrLayerPoint from, vec2s to);
/* Whether the point is on free ground and at least `distance` from all that is closed. */
gboolean thr_roadmap_is_clear(const ThrRoadmap *roadmap, ThrLayerPoint place, float distance);

/* A stretch of the medial axis, from the middle of a portal to the middle of a triangle. */
typedef struct {
    ThrSegment line;
    float clearance; /* half the portal's width */
    int layer;
} ThrRoadmapEdge;

/* The roadmap as ThrRoadmapEdge, for drawing. */
GArray *thr_roadmap_edges(const ThrRoadmap *roadmap);
