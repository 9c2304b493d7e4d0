/* The visibility graph of a roadmap's corners, on which shortest routes are found. It never
 * changes, so threads may share it. */
#pragma once

#include "kernels/world/journey.h"
#include "sim/world/roadmap.h"

typedef struct ThrNetwork ThrNetwork;

/* `roadmap` must outlive it. */
ThrNetwork *thr_network_new(const ThrRoadmap *roadmap);
void thr_network_free(ThrNetwork *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrNetwork, thr_network_free)

/* The work of one thr_network_solve(), in links followed or their like. */
gsize thr_network_cost(const ThrNetwork *network);

/* Fills a step for each post, of the shortest route from it to any of the entrances. */
void thr_network_solve(const ThrNetwork *network, const ThrSegment *entrances, guint count,
                       RouteStep *steps);
