/* Clips that many agents share, for crowds too large to pose one by one. A shared clip is a base
 * clip with the layers of a pose laid over it. It has no blends, foot IK, lean or gaze. */
#pragma once

#include "motion/match/database.h"
#include "motion/match/matcher.h"

/* It is valid as long as the matcher or any of its performances. */
typedef struct {
    const ThrMotionDatabase *database;
    guint16 base;      /* in the database's clips */
    guint16 gesture;   /* 1 more than its place there, or 0 */
    guint8 seat;       /* its height for a body of size 1, in steps; 0 for none */
    guint8 holds[2];   /* the ThrHold of each hand */
    guint8 lengths[2]; /* of what it holds, in steps, where that matters */
    guint8 has_phone;
} ThrSharedClip;

typedef struct {
    ThrSharedClip clip;
    float seconds; /* within it */
} ThrSharedPlay;

/* What comes nearest to the performance at that time of the shot. */
ThrSharedPlay thr_shared_play(const ThrPerformance *performance, double seconds);

/* Starts to fetch from memory what that reads, for a loop over a crowd: first the performance
 * itself, and an agent or two later its `lists`. It may be NULL. */
void thr_shared_prefetch(const ThrPerformance *performance, gboolean lists);

/* The yaw, pitch and weight of its gaze, for a head that turns alone: none while a hand is at it.
 */
vec3s thr_shared_gaze(const ThrPerformance *performance, double seconds);

/* Its joints as thr_pose() gives them, at size 1. */
void thr_shared_pose(ThrSharedPlay play, ThrTransform *joints);

/* Tells apart the clips of one database. */
static inline guint64 thr_shared_clip_key(ThrSharedClip clip)
{
    guint64 key = clip.has_phone;
    for (int side = 0; side < 2; side++)
        key = (key << 4 | clip.holds[side]) << 7 | clip.lengths[side];
    return ((key << 8 | clip.seat) << 16 | clip.gesture) << 16 | clip.base;
}

static inline gboolean thr_shared_clip_is_layered(ThrSharedClip clip)
{
    return thr_shared_clip_key(clip) != clip.base;
}

/* The source clip whose times it has: the gesture over a base that stays in place, and else the
 * base. The other of the two holds one pose. */
const ThrClip *thr_shared_clip_clock(ThrSharedClip clip);

/* Such as "sit_2 + clap_1, seat 45". No two clips of a database have the same. */
char *thr_shared_clip_name(ThrSharedClip clip);

/* With all its frames posed. It plays on the spot. */
ThrClip *thr_shared_clip_bake(ThrSharedClip clip);
