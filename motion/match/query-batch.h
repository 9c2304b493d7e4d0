/* Batches many agents' queries for the scorer: sorted by kind, in whole query groups. */
#pragma once

#include "motion/match/planner.h"

/* The ThrMatchFeatures of all intervals of `count` (at least 1) plans of one character. Sets each
 * interval's `row`. Blank queries pad the last group of each kind. */
GArray *thr_query_batch_new(ThrPlan *const *plans, guint count);
