/* The gaze layer: it turns the head and the chest. */
#pragma once

#include "motion/match/gaze.h"

/* While a hand is `at_head`, from 0 to 1, as with a phone, the trunk turns in place of the neck. */
void thr_gaze_pose(const ThrMotionDatabase *database, ThrGaze gaze, float at_head,
                   ThrTransform *joints);
