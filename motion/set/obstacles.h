/* What the marks of paths put in the way: a hurdle to stride over, or bars to get under. */
#pragma once

#include "motion/set/builder.h"

void thr_set_obstacles(ThrSetBuilder *builder, const ThrScene *scene);
