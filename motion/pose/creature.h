/* Lays a creature's plan over its clips: bends and pitches the trunk, and plants the feet. */
#pragma once

#include "motion/match/performance.h"

/* A plan, and the time in it. */
typedef struct {
    const ThrPerformance *performance;
    float time;
} ThrPlanMoment;

/* `joints` holds the blend of the clips. `from` is not read when `share` is 1. */
void thr_creature_pose(ThrPlanMoment from, ThrPlanMoment to, float share, ThrSpot root,
                       float ik_weight, ThrTransform *joints);
