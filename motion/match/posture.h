/* Lean and look: the trunk leans into turns and changes of speed, and the head looks ahead along
 * the trajectory. Only what the clips do not already show is added. */
#pragma once

#include "motion/match/intervals.h"

/* Radians towards the left. The feet fall to the other side by as much. */
float thr_posture_bank(const ThrPerformance *performance, const ThrTrackInterval *interval);

/* Fills the `posture` of the performance's pelvis keys. */
void thr_posture_plan(ThrPerformance *performance, const GArray *intervals);
