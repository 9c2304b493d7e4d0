/* Chooses the cheapest sequence of clip segments that the state machine allows. */
#pragma once

#include "motion/match/intervals.h"

/* Gives each of an agent's ThrTrackIntervals its segment, unless it has one. `scores` is as the
 * scorer gives them, in rows of `columns`. An edge that the machine lacks is taken only where the
 * track leaves no other way. */
void thr_sequence_choose(const ThrPerformance *performance, GArray *intervals, const float *scores,
                         guint columns);

/* The walk that leads the style to which the agent keeps, or NULL if its character has none. */
const ThrRuntimeClip *thr_sequence_style_walk(const ThrPerformance *performance);
