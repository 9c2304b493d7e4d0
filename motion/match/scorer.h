/* Scores track intervals against all clip segments of their kind, on an OpenCL device. */
#pragma once

#include "kernels/host/device.h"
#include "motion/match/database.h"

typedef struct ThrScorer ThrScorer;

/* A failure is left with the device, and reported by the first run. */
ThrScorer *thr_scorer_new(ThrDevice *device, const ThrMotionDatabase *database);
void thr_scorer_free(ThrScorer *scorer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrScorer, thr_scorer_free)

/* The length of a row of scores: the most segments of one kind, rounded up. */
guint thr_scorer_columns(const ThrScorer *scorer);

/* Scores per run: enough to make the cost of launching the kernel small. */
#define THR_SCORES_AT_ONCE (1 << 22)

/* A row of costs for each of `count` intervals, batched as by thr_query_batch_new(): one for each
 * segment of the interval's kind, in order. Lower is better. Valid until the next run. */
const float *thr_scorer_run(ThrScorer *scorer, const ThrMatchFeatures *intervals, gsize count,
                            GError **error);
