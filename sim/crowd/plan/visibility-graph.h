/* The visibility graph of a roadmap's corners, on which shortest routes are found. It never
 * changes, so threads may share it. */
#pragma once

#include "kernels/world/journey.h"
#include "sim/world/roadmap.h"

/* For choosing escalators where an agent's own is not known: see escalator_cost(). */
#define THR_USUAL_HASTE 0.6f

typedef struct ThrVisibilityGraph ThrVisibilityGraph;

/* `roadmap` must outlive it. */
ThrVisibilityGraph *thr_visibility_graph_new(const ThrRoadmap *roadmap);
void thr_visibility_graph_free(ThrVisibilityGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrVisibilityGraph, thr_visibility_graph_free)

/* The work of one thr_visibility_graph_solve(), in links followed or their like. */
gsize thr_visibility_graph_cost(const ThrVisibilityGraph *graph);

/* Fills a step for each node, of the shortest route from it to any of the entrances. */
void thr_visibility_graph_solve(const ThrVisibilityGraph *graph, const LayerSegment *entrances,
                                guint count, RouteStep *steps);

/* The step of a solved route from any point. */
RouteStep thr_visibility_graph_first_step(const ThrVisibilityGraph *graph,
                                          const LayerSegment *entrances, guint count,
                                          const RouteStep *steps, ThrLayerPoint from);
