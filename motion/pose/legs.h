/* Two-bone inverse kinematics for both legs, under a pelvis that gives way. */
#pragma once

#include "motion/pose/feet.h"

/* Changes the hips and legs in `joints` so that the feet are where `feet` says. With a `grip`
 * below 1 they go only that share of the way. */
void thr_legs_reach(const ThrRepertoire *repertoire, const ThrFootPose feet[2], float grip,
                    ThrTransform *joints);
