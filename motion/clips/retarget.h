/* Carries clips from one humanoid to another. Both rest poses stand upright with their feet flat;
 * their arms, their proportions and the axes of their joints may differ. */
#pragma once

#include "motion/clips/clip.h"

typedef enum {
    THR_RETARGET_MIRROR = 1 << 0, /* left for right */
    /* The two skeletons are alike joint for joint, so fingers and all else come along. */
    THR_RETARGET_SAME_RIG = 1 << 1,
    /* Straightens the standing knee a little. Markers on the skin make a capture's knees look
     * more bent than they were, which on a character is a crouch. */
    THR_RETARGET_STAND_TALL = 1 << 2,
} ThrRetargetFlags;

/* In the result only the hips leave their rest offset, and planted soles lie on y = 0. Travel
 * grows with the legs. So does the time of a step, with their square root, as a pendulum's does. */
ThrClip *thr_retarget(const ThrClip *clip, const ThrSkeleton *from, const ThrSkeleton *to,
                      ThrRetargetFlags flags);

/* How many times faster a clip travels once it is retargeted. */
float thr_retarget_speed_ratio(const ThrSkeleton *from, const ThrSkeleton *to);
