/* Leans the trunk and turns the head. */
#pragma once

#include "motion/match/repertoire.h"

/* `carriage` is as in ThrDip. */
void thr_torso_carry(const ThrRepertoire *repertoire, vec3s carriage, ThrTransform *joints);
