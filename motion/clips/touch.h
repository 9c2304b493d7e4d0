/* Keeps what a gesture touches. Angles alone would make clapping hands miss or cross, and a phone
 * miss the ear, on a body with other shoulders and arms. */
#pragma once

#include "motion/clips/joint-map.h"
#include "motion/clips/plant.h"

/* Moves the wrists of a retargeted global `pose` to where those of `from` are about each other and
 * about the head, as far as they are near those. */
void thr_keep_touches(const ThrJointMap *map, const ThrFootIk *ik, const ThrTransform *from,
                      ThrTransform *pose);
