/* Procedural foot curves, used when a clip's step is sped up too much or the rig's foot cannot
 * roll. The body still plays the clip. */
#pragma once

#include "motion/match/steps.h"

ThrClipStep thr_standard_step(const ThrLimbMetrics *limb, gboolean flies);
