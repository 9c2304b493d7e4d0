/* Scores stretches against every piece of their kind in one repertoire, on an OpenCL device. */
#pragma once

#include "kernels/host/device.h"
#include "motion/match/repertoire.h"

typedef struct ThrScorer ThrScorer;

/* A failure is left with the device, and reported by the first run. */
ThrScorer *thr_scorer_new(ThrDevice *device, const ThrRepertoire *repertoire);
void thr_scorer_free(ThrScorer *scorer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrScorer, thr_scorer_free)

/* The length of a row of scores: the most pieces of one kind, rounded up. */
guint thr_scorer_columns(const ThrScorer *scorer);

/* A good number of scores for one run: waking the device then takes a small share of its time. */
#define THR_SCORES_AT_ONCE (1 << 22)

/* A row of scores for each of `count` stretches, which come in whole files, as thr_lineup_new()
 * gives them. A row holds those of the pieces of the stretch's kind, in order. Less is better. They
 * last until the next run. */
const float *thr_scorer_run(ThrScorer *scorer, const ThrShape *stretches, gsize count,
                            GError **error);
