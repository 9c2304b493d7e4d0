/* A pose blended between two plans of one actor's performance. */
#pragma once

#include "motion/pose/pose.h"

/* As thr_pose(). A foot that both have on one footprint stays on it. `from` may be NULL when
 * `share` is 1. */
void thr_pose_mixed(const ThrPerformance *from, const ThrPerformance *to, float share,
                    double seconds, ThrTransform *root, ThrTransform *joints);
