/* Cuts a trajectory into intervals: one per step where the agent moves, and by time where it
 * stands. Clip segments are steps too, so any two join in phase. */
#pragma once

#include "motion/match/schedule.h"

typedef struct {
    float start, end; /* a foot lands at the end of a step */
    ThrPlayMode mode; /* a step, or still */
    guint action;
    int state;                     /* that the track asks for, or -1 */
    guint row;                     /* of its query and its scores */
    const ThrClipSegment *segment; /* once it is matched */
    ThrSpot anchor;                /* of a step: where the root is when it is over the foot */
} ThrTrackInterval;

typedef struct ThrPast ThrPast;

/* The ThrTrackIntervals that cover a performance's trajectory, end to end. */
GArray *thr_intervals_cut(const ThrPerformance *performance, const ThrActor *actor,
                          const ThrSchedule *schedule, ThrPast *past);

/* The anchor of a step that lands at that time. */
ThrSpot thr_interval_anchor(const ThrTrajectory *trajectory, float land);

/* The kind of the segments that can play the interval. There is always one at least. */
guint thr_interval_kind(const ThrMotionDatabase *database, const ThrTrackInterval *interval);

/* The interval's query: the features of the ideal segment for it. */
ThrMatchFeatures thr_interval_features(const ThrPerformance *performance,
                                       const ThrTrackInterval *interval);

static inline gboolean thr_interval_is_step(const ThrTrackInterval *interval)
{
    return interval->mode != THR_PLAY_STILL;
}
