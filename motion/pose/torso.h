/* Leans the trunk and turns the head. */
#pragma once

#include "motion/match/database.h"

/* `posture` is as in ThrPelvisKey. */
void thr_torso_pose(const ThrMotionDatabase *database, vec3s posture, ThrTransform *joints);
