/* The body as its clips have it, before the feet are put on their footprints. */
#pragma once

#include "motion/match/blend.h"

/* Fills `joints` for an actor of that size. */
void thr_body_mix(const ThrBlend *blend, guint joint_count, float size, ThrTransform *joints);
