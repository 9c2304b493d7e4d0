/* How far the pelvis gives way to the footprints. It is planned at two moments of each step and
 * eased between them, so that it adds to the bob of a walk and never jerks. */
#pragma once

#include "motion/match/stretches.h"

/* Fills the performance's dips, once it has its beats and footprints. */
void thr_pelvis_plan(ThrPerformance *performance, const GArray *stretches);

/* Its depth is in metres below where the clips have the pelvis; negative is above. */
ThrDip thr_dip_at(const ThrPerformance *performance, float time);
