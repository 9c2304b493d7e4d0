/* Feet on ground that is not level: slopes, stairs, escalators and hurdles. */
#pragma once

#include "motion/match/schedule.h"

static inline gboolean thr_ground_is_uneven(const ThrPerformance *performance)
{
    return performance->terrain || performance->rides;
}

/* The height of the floor or the step that a point of the performance is on or just over. */
float thr_ground_height(const ThrPerformance *performance, vec3s point, float time);

/* Moves a footprint to the nearest good foothold, and aligns it with the surface. */
void thr_ground_settle(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                       ThrFootprint *print);

/* Arches the swing that leads to a footprint over whatever is in its way. */
void thr_ground_clear(const ThrPerformance *performance, const ThrSchedule *schedule, int side,
                      ThrFootprint *print);
