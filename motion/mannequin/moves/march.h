/* The mannequin marching, and marking time. */
#pragma once

#include "motion/clips/clip.h"

void thr_mannequin_add_marches(GPtrArray *clips, const ThrSkeleton *skeleton);
