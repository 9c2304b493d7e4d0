/* How the upper body answers the course: it leans into turns and changes of speed, and looks where
 * it is going. Only what the clips do not already show is added. */
#pragma once

#include "motion/match/stretches.h"

/* Radians towards the left. The feet fall to the other side by as much. */
float thr_carriage_bank(const ThrPerformance *performance, const ThrStretch *stretch);

/* Fills the lean and the look of the performance's dips. */
void thr_carriage_plan(ThrPerformance *performance, const GArray *stretches);
