/* How a character holds itself: upright, over its root, and evenly when its steps are small. */
#pragma once

#include "motion/match/repertoire.h"

/* Centres and straightens a reel of ordinary standing or walking; leaves any other as it is. */
void thr_stance_correct(const ThrRepertoire *repertoire, ThrReel *reel);

/* Fills the neutral pose of one action and its stance, once the pieces are there. */
void thr_stance_learn(ThrRepertoire *repertoire, guint index);

/* Where a pose has its feet. It leaves `feet` alone for a character that is no humanoid. */
void thr_stance_read(const ThrRepertoire *repertoire, const ThrTransform *pose, ThrSpot feet[2]);
