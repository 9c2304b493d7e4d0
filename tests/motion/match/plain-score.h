/* The scoring of kernels/match/score.cl in plain serial C. */
#pragma once

#include "motion/match/database.h"

/* Fills a score for each segment of the interval's kind. */
void test_plain_scores(const ThrMatchFeatures *interval, const ThrMotionDatabase *database,
                       float *scores);
