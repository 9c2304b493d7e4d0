/* The scoring of kernels/match/score.cl in plain serial C. */
#pragma once

#include "kernels/match/shape.h"

float test_plain_score(const ThrShape *stretch, const ThrShape *piece);
