/* The poses of shared clips at a few frames a second, each worked out once for all who show it. */
#pragma once

#include "motion/pose/shared.h"

typedef struct ThrPoseCache ThrPoseCache;

ThrPoseCache *thr_pose_cache_new(void);
void thr_pose_cache_free(ThrPoseCache *cache);

/* Forgets all poses, or with `only_if_full` makes room. No other thread may be using it. */
void thr_pose_cache_empty(ThrPoseCache *cache, gboolean only_if_full);

/* Fills `joints` in the root's space, at size 1, or returns a copy that the cache holds. The result
 * does not depend on what was asked before. Any thread may ask. */
const ThrTransform *thr_pose_cache_get(ThrPoseCache *cache, ThrSharedPlay play,
                                       ThrTransform *joints);
