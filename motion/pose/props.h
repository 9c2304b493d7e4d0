/* Lays the hold of hold.h over a performance's pose. */
#pragma once

#include "motion/match/performance.h"

/* It comes after the other layers, so that a prop stays upright however they turn the chest. */
void thr_props_pose(const ThrPerformance *performance, float time, ThrTransform *joints);
