/* The mannequin standing: breathing, shifting its weight and looking about. */
#pragma once

#include "motion/clips/clip.h"

/* Adds the idle loops. All begin and end in one pose, and none moves its feet. */
void thr_mannequin_add_idles(GPtrArray *clips, const ThrSkeleton *skeleton);
