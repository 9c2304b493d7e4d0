/* Which floor, or which escalator, an agent is on at each moment of its track. */
#pragma once

#include "motion/match/spot.h"
#include "sim/ground/escalator.h"

/* All that there is to walk on. */
typedef struct {
    ThrTerrain *terrain; /* NULL without a mesh */
    GArray *escalators;  /* of Escalator */
} ThrWalkable;

/* The escalator whose steps a point in the space of animation is on or just over, or NULL. */
const Escalator *thr_escalator_under(const GArray *escalators, vec3s point);

static inline vec2s thr_plan_point(vec3s point)
{
    return (vec2s){{point.x, -point.z}};
}

/* Replaces the heights of a trajectory's keys by the levels of the floors that they are on. The
 * first and the last `margin` keys are extrapolated. */
void thr_lay_on_floors(const ThrWalkable *walkable, vec4s *keys, guint count, guint margin,
                       gboolean has_heights);
