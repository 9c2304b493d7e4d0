/* The ground with its surfaces: roads with kerbs and markings, grass, water, rails and bridges. */
#pragma once

#include "motion/set/builder.h"

/* Covers all of `ground`, with paving where the scene has no surface. */
void thr_set_streets(ThrSetBuilder *builder, const ThrSurfaces *surfaces, const ThrShape *ground);
