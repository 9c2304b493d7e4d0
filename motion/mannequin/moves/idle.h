/* The mannequin on the spot: idling, browsing, watching, and waiting in a squat. */
#pragma once

#include "motion/clips/clip.h"

/* None of these loops moves its feet. */
void thr_mannequin_add_idles(GPtrArray *clips, const ThrSkeleton *skeleton);
