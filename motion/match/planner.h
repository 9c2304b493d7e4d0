/* The matcher's work on agents whose tracks are at hand. */
#pragma once

#include "motion/match/past.h"

/* One agent on its way from a track to a performance. */
typedef struct {
    const ThrActor *actor;
    const ThrTrack *track; /* with at least one sample */
    double first;          /* the time of that sample */
    gboolean live;
    ThrPast past;
    /* These are filled, and may be taken. */
    ThrPerformance *performance;
    GArray *stretches;
    /* The matcher's own. */
    ThrCues cues;
} ThrPlan;

/* `actions` names those of the tracks from THR_ACTION_ABSENT on.
 * Whether or not it succeeds, each plan is to be cleared. */
gboolean thr_matcher_plan(const ThrMatcher *matcher, ThrPlan *plans, guint count, double fps,
                          const char *const *actions, GError **error);
void thr_plan_clear(ThrPlan *plan);
