/* The scoring of kernels/match/score.cl in plain serial C. */
#pragma once

#include "motion/match/repertoire.h"

/* Fills a score for each piece of the stretch's kind. */
void test_plain_scores(const ThrShape *stretch, const ThrRepertoire *repertoire, float *scores);
