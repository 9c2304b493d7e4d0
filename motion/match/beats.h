/* Fits the chosen pieces to their stretches, as the body plays them. */
#pragma once

#include "motion/match/stretches.h"

/* Fills the performance's beats from its matched ThrStretches. */
void thr_beats_plan(ThrPerformance *performance, const GArray *stretches);

/* How much of its step's motion a stretch calls for, from 0 to 1. */
float thr_stretch_vigour(const ThrPerformance *performance, const ThrStretch *stretch,
                         const ThrStep *step);
