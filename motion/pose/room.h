/* The last layer of a pose, which makes room for neighbours and walls: the shoulders turn, the
 * trunk leans away, and the arms tuck in. The feet have been placed for it in matching. */
#pragma once

#include "motion/match/performance.h"

/* Does nothing where nothing is near. `weight` fades it out for a body that is not upright. */
void thr_room_pose(const ThrPerformance *performance, float time, ThrSpot root, float weight,
                   ThrTransform *joints);
