/* A pose is a pure function of a performance and a time: any thread may ask, in any order. */
#pragma once

#include "motion/match/matcher.h"

/* Tolerance for the rounding of a frame's time, in seconds. */
#define THR_SAME_MOMENT 1e-3

/* The first and last moment at which the agent is present, in seconds. */
void thr_performance_span(const ThrPerformance *performance, double *first, double *last);

/* Gives the agent's root, which is on the ground and turned about +y only, and a transform for
 * each joint of its skeleton, in the space of its parent or else of the root. Offsets are at the
 * actor's size. Returns whether the agent is present; if not, the pose is the nearest one. `joints`
 * may be NULL. */
gboolean thr_pose(const ThrPerformance *performance, double seconds, ThrTransform *root,
                  ThrTransform *joints);
