/* The topology layer: the free ground as a body of one size finds it. Its triangles are the dual of
 * the walls' Voronoi diagram, and their sides carry the exact clearances: see
 * kernels/world/roadmap.h. A roadmap never changes, so threads may share it. */
#pragma once

#include "kernels/world/roadmap.h"
#include "sim/world/triangulation.h"

#define THR_ROADMAP_HINTS 64 /* along each axis */

typedef struct {
    THR_LIST(RoadTriangle) triangles;
    THR_LIST(RoadVertex) vertices;
    THR_LIST(RoadNode) nodes; /* in the order of their triangles */
    guint region_count;
    guint closed_gaps; /* roadmaps of one set that close as many are the same */

    vec2s low, hints_per_metre;
    int hints[THR_ROADMAP_HINTS][THR_ROADMAP_HINTS]; /* a triangle near each point of a grid */
} ThrRoadmap;

/* `mesh` has its gaps spanned. With a radius of 0 only walls are closed. */
ThrRoadmap *thr_roadmap_new(const ThrTriangulation *mesh, float radius);
void thr_roadmap_free(ThrRoadmap *roadmap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRoadmap, thr_roadmap_free)

/* The `closed_gaps` that such a roadmap would have. */
guint thr_roadmap_count_closed_gaps(const ThrTriangulation *mesh, float radius);

int thr_roadmap_locate(const ThrRoadmap *roadmap, vec2s point);
/* The body can walk between two points exactly when they are in one region. */
int thr_roadmap_region(const ThrRoadmap *roadmap, vec2s point);
/* Whether the point is on free ground and at least `distance` from all that is closed. */
gboolean thr_roadmap_is_clear(const ThrRoadmap *roadmap, vec2s point, float distance);

/* A stretch of the medial axis, from the middle of a portal to the middle of a triangle. */
typedef struct {
    ThrSegment line;
    float clearance; /* half the portal's width */
} ThrRoadmapEdge;

/* The roadmap as ThrRoadmapEdge, for drawing. */
GArray *thr_roadmap_edges(const ThrRoadmap *roadmap);
