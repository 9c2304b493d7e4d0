/* The way that people's feet move, for when a clip's own would not bear being hurried, or is made
 * for a foot that the rig does not have. The body still plays the clip. */
#pragma once

#include "motion/match/steps.h"

ThrStep thr_standard_step(const ThrLimb *limb, gboolean flies);
