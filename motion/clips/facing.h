/* Which way a take means its character to face. The line of the hips and shoulders does not always
 * tell: a rifleman walks ahead with both turned, and a game's strafe turns them the way it goes. */
#pragma once

#include "motion/clips/gait.h"

/* The radians by which the body of the whole capture is turned to the left of its facing. The
 * frames' yaws must still be those of the body. */
float thr_facing_twist(const ThrGait *gait, ThrHint hint);
