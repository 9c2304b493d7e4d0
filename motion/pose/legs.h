/* Two-bone inverse kinematics for both legs, under a pelvis that gives way. */
#pragma once

#include "motion/match/feet.h"

/* Changes the hips and legs in `joints` so that the feet are where `feet` says. The pelvis sinks by
 * `depth`, and more if it must. With a `grip` below 1 they go only that share of the way. */
void thr_legs_reach(const ThrRepertoire *repertoire, const ThrFootPose feet[2], float depth,
                    float grip, ThrTransform *joints);
