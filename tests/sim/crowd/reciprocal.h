/* Reciprocal collision avoidance in plain C, by trigonometry and by trying every corner. */
#pragma once

#include "tests/sim/crowd/states.h"

#define NEAREST 10

/* The velocities v with dot(normal, v) >= bound. A hard one is never relaxed. */
typedef struct {
    vec2s normal;
    float bound;
    gboolean hard;
} Limit;

/* Half of the smallest change to `velocity` that avoids the other for `horizon` seconds. */
Limit reciprocal_limit(vec2s velocity, vec2s offset, vec2s other_velocity, float touch,
                       float horizon, float escape);

vec2s best_velocity(const Limit *limits, guint count, vec2s preferred_velocity, float top_speed);

/* The order in which kernels take neighbours: by distance to 0.4%, and then by id. */
guint64 nearness(vec2s offset, guint id);
/* Fills up to NEAREST agents within the state's sight, and returns how many. */
guint find_nearest(const State *state, const Agent *self, const Agent **nearest);
