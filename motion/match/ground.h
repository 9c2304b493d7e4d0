/* Feet on ground that is not level: slopes, stairs and hurdles. */
#pragma once

#include "motion/match/schedule.h"

/* The height of the floor that a point in the space of animation is on or just over. */
static inline float thr_ground_height(const ThrTerrain *terrain, vec3s point)
{
    return thr_terrain_height(terrain, (vec2s){{point.x, -point.z}}, point.y, NULL);
}

/* Moves a footprint to the nearest good foothold, and aligns it with the surface. */
void thr_ground_settle(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                       ThrFootprint *print);

/* Arches the swing that leads to a footprint over whatever is in its way. */
void thr_ground_clear(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                      ThrFootprint *print);
