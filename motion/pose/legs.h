/* Two-bone inverse kinematics for both legs, lowering the pelvis where needed. */
#pragma once

#include "motion/match/feet.h"

/* Changes the hips and legs in `joints` to put the feet at `feet`. The pelvis sinks by `depth`
 * metres, and more if it must. The result is blended in by `ik_weight`. */
void thr_legs_reach(const ThrMotionDatabase *database, const ThrFootPose feet[2], float depth,
                    float ik_weight, ThrTransform *joints);
