/* Performances that take little memory, for drawing more agents than could be kept whole. */
#pragma once

#include "motion/match/matcher.h"

/* Frees the trajectory and the footprints. What is left
 * is about as large as the agent's tracks. It still says what is played and when, but cannot be
 * given to thr_pose(). */
void thr_performance_trim(ThrPerformance *performance);
gboolean thr_performance_is_trimmed(const ThrPerformance *performance);

/* About how many bytes trimming it would save. */
gsize thr_performance_trim_bytes(const ThrPerformance *performance);
