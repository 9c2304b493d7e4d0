/* The gesture layer: a clip on the joints from the spine up, over any base. */
#pragma once

#include "motion/match/gestures.h"

/* The trunk's motion is added to that of the base. The head, and an arm that the clip uses, are
 * replaced. Returns, from 0 to 1, how far it has a hand at the head. */
float thr_gesture_pose(const ThrMotionDatabase *database, ThrGesturePlay play,
                       ThrTransform *joints);

/* The same for all that a performance plays at a time. */
float thr_gestures_pose(const ThrPerformance *performance, float time, ThrTransform *joints);
