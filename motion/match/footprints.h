/* Plans where and when each foot comes down, once, so that posing has only to look it up. */
#pragma once

#include "motion/match/stretches.h"

/* Fills the performance's footprints from its matched ThrStretches. */
void thr_footprints_plan(ThrPerformance *performance, const GArray *stretches, const ThrCues *cues,
                         const ThrPast *past);
