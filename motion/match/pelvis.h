/* The pelvis offset that lets the legs reach the footprints. It is keyed twice a step and eased
 * between keys, so that it adds to a walk's bob without jerks. */
#pragma once

#include "motion/match/intervals.h"

/* Fills the pelvis keys. The clip instances and footprints must have been planned. */
void thr_pelvis_plan(ThrPerformance *performance, const GArray *intervals);

/* Its depth is in metres below where the clips have the pelvis; negative is above. */
ThrPelvisKey thr_pelvis_key_at(const ThrPerformance *performance, float time);
