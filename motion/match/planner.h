/* The matcher's internal interface, for tracks that are already in memory. */
#pragma once

#include "motion/match/attention.h"
#include "motion/match/past.h"

/* The inputs and outputs of matching one agent. */
typedef struct {
    const ThrActor *actor;
    const ThrTrack *track; /* with at least one sample */
    double first;          /* the time of that sample */
    double entered;    /* the time of the shot at which `first` would be 0; only a live plan has its
                          own clock */
    ThrRoomTrack room; /* may be empty */
    gboolean live;
    const ThrSurroundings *surroundings;
    ThrPast past;
    /* Outputs, which the caller may steal. */
    ThrPerformance *performance;
    GArray *intervals;
    /* Private to the matcher. */
    ThrSchedule schedule;
    GArray *spells; /* ThrLayerSpell */
    ThrAttention attention;
} ThrPlan;

/* Whether or not it succeeds, each plan is to be cleared. */
gboolean thr_matcher_plan(const ThrMatcher *matcher, ThrPlan *plans, guint count, double fps,
                          const ThrActionTable *actions, GError **error);
/* For tracks of the matcher's cast, with no ticks yet. */
ThrSurroundings *thr_matcher_new_surroundings(const ThrMatcher *matcher, const ThrTracks *roster);
void thr_plan_clear(ThrPlan *plan);
