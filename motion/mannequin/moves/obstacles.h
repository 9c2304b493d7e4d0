/* The mannequin getting past obstacles: crawling, squatting and striding over. */
#pragma once

#include "motion/clips/clip.h"

void thr_mannequin_add_obstacle_clips(GPtrArray *clips, const ThrSkeleton *skeleton);
