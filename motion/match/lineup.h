/* Lines up the stretches of many agents as the scorer takes them: by kind, in whole files. */
#pragma once

#include "motion/match/planner.h"

/* The ThrShapes of the stretches of `count` plans of one character, which is at least 1. Each
 * stretch is told its row. Blank shapes fill up the last file of each kind. */
GArray *thr_lineup_new(ThrPlan *const *plans, guint count);
