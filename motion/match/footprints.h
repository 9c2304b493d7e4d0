/* Plans where and when each foot lands, so that posing only looks it up. */
#pragma once

#include "motion/match/intervals.h"

/* Fills the performance's footprints from its matched ThrTrackIntervals. */
void thr_footprints_plan(ThrPerformance *performance, const GArray *intervals,
                         const ThrSchedule *schedule, const ThrPast *past);
