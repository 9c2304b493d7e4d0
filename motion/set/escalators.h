/* Escalators and moving walkways: moving steps, truss, balustrades, handrails and comb plates. */
#pragma once

#include "motion/set/builder.h"

void thr_set_escalators(ThrSetBuilder *builder, const ThrScene *scene);
