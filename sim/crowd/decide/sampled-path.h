/* A path as bodies of one size, in one region of their roadmap, can walk it. */
#pragma once

#include "kernels/world/journey.h"
#include "sim/world/world.h"

typedef struct {
    guint first, count; /* its TrailPoints */
    float half_width;
    gboolean closed;
    gboolean reachable; /* its last free point, or some point of a loop, can be reached from the
                           region */
    gboolean broken;    /* some of it is left out */
} ThrSampledPath;

/* Appends the path's samples, still without routes, to `points`. */
ThrSampledPath thr_sampled_path_build(ThrWorld *world, guint path, float radius, int region,
                                      GArray *points);

/* The stop by which an agent at `start` follows a reachable path. */
Stop thr_sampled_path_join(const ThrSampledPath *sampled, const ThrWorld *world,
                           const GArray *points, ThrLayerPoint start, guint32 key);
