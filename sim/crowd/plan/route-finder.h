/* The shortest route between two points, found on the host for whoever asks. */
#pragma once

#include "sim/world/world.h"

typedef struct ThrRouteFinder ThrRouteFinder;

/* `world` must outlive it. */
ThrRouteFinder *thr_route_finder_new(ThrWorld *world);
void thr_route_finder_free(ThrRouteFinder *finder);

/* An array of vec3s: `from`, the corners and the ends of escalators on the way, and `to`. NULL if
 * a body of that radius has no way. It must fit at both ends. */
GArray *thr_route_finder_find(ThrRouteFinder *finder, float radius, ThrLayerPoint from,
                              ThrLayerPoint to);
