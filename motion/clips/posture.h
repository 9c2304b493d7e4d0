/* A loop is one stride of a take, chosen for its seam, and is then seen for a whole shot. */
#pragma once

#include "motion/clips/gait.h"

/* Has a straight walking loop carry its trunk and arms as the like strides of its capture do on
 * average. Their swing stays its own. */
void thr_clip_centre_posture(ThrClip *loop, const ThrGait *gait);
