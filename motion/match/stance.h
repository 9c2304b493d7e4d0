/* Posture correction of clips, and the neutral pose that small steps blend towards. */
#pragma once

#include "motion/match/database.h"

/* Centres and straightens a runtime clip of ordinary standing or walking; leaves any other as it
 * is. */
void thr_stance_correct(const ThrMotionDatabase *database, ThrRuntimeClip *runtime);

/* Fills the neutral pose of one action and its stance, once the segments are there. */
void thr_stance_learn(ThrMotionDatabase *database, guint index);

/* Where a pose has its feet. It leaves `feet` alone for a character that is no humanoid. */
void thr_stance_read(const ThrMotionDatabase *database, const ThrTransform *pose, ThrSpot feet[2]);
