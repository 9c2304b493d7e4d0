/* Chooses the best whole sequence of pieces along the edges of the state machine. */
#pragma once

#include "motion/match/stretches.h"

/* Gives each of an agent's ThrStretches its piece, unless it has one. `scores` is as the scorer
 * gives them, in rows of `columns`. An edge that the machine lacks is taken only where
 * the track leaves no other way. */
void thr_sequence_choose(const ThrPerformance *performance, GArray *stretches, const float *scores,
                         guint columns);
