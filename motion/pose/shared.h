/* Clips that many agents share, for crowds too large to pose one by one. A shared clip is a base
 * clip with the layers of a pose laid over it. It has no blends, foot IK, lean or gaze. */
#pragma once

#include "motion/match/database.h"
#include "motion/match/matcher.h"

/* It is valid as long as the matcher or any of its performances. */
typedef struct {
    const ThrMotionDatabase *database;
    guint16 base; /* in the database's clips */
} ThrSharedClip;

typedef struct {
    ThrSharedClip clip;
    float seconds; /* within it */
} ThrSharedPlay;

/* What comes nearest to the performance at that time of the shot. */
ThrSharedPlay thr_shared_play(const ThrPerformance *performance, double seconds);

/* Its joints as thr_pose() gives them, at size 1. */
void thr_shared_pose(ThrSharedPlay play, ThrTransform *joints);

/* Tells apart the clips of one database. It is below 2^48. */
static inline guint64 thr_shared_clip_key(ThrSharedClip clip)
{
    return clip.base;
}
