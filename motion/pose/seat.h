/* The seated layer of a pose: hips on the seat, feet on the floor or dangling, hands on the thighs
 * and elbows in. It takes the place of thr_legs_reach() while a clip that sits is played. */
#pragma once

#include "motion/match/feet.h"
#include "motion/match/runtime-clip.h"

/* `feet` and `depth` are those for standing. Returns FALSE, and does nothing, if no such clip is
 * played at that time. */
gboolean thr_seat_pose(const ThrPerformance *performance, float time, ThrSpot root,
                       const ThrFootPose feet[2], float depth, ThrTransform *joints);

/* The same without a performance, for clips that instances share. `joints` is the pose of a clip
 * whose `seat.sits`, after so many seconds of play, at that size. */
void thr_seat_pose_clip(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime,
                        float seconds, float size, float height, ThrTransform *joints);
