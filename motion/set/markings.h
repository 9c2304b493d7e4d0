/* What is painted or laid on a surface: stripes, centre lines, treads and rails. */
#pragma once

#include "motion/set/builder.h"

/* A level strip along a line, facing up. */
void thr_set_stripe(ThrSetBuilder *builder, guint material, ThrSegment line, float width,
                    float height);

/* The markings that belong on a material, where that shows in `visible`. */
void thr_set_markings(ThrSetBuilder *builder, const ThrSurfaces *surfaces, guint material,
                      ThrShape *visible);
