/* The timing constraints that a track's marks and the ground put on a performance. */
#pragma once

#include "motion/match/performance.h"

/* From `start` to `end`, play that action, or with action 0 keep to that state. */
typedef struct {
    float start, end;
    guint action;
    int state; /* -1 leaves the choice to matching */
} ThrScheduleEntry;

/* A moment at which a foot should land: on a stair, by a hurdle, or where a clip takes over. */
typedef struct {
    float time;
    int side; /* -1 for either */
} ThrLandingTime;

typedef struct {
    float time;   /* at which the root passes it */
    ThrSpot spot; /* on the ground, facing across it */
    float height;
} ThrHurdle;

/* Each list is in order of time. */
typedef struct {
    GArray *entries, *landings, *hurdles;
} ThrSchedule;

/* `actions` names the track's actions, from THR_ACTION_ABSENT on. */
void thr_schedule_init(ThrSchedule *schedule, const ThrPerformance *performance,
                       const ThrTrack *track, double fps, const char *const *actions);
void thr_schedule_clear(ThrSchedule *schedule);

/* The action scheduled at that time; where there is none, locomotion. */
ThrScheduleEntry thr_schedule_at(const ThrSchedule *schedule, float time);

/* The first scheduled landing after that time, or NULL. */
const ThrLandingTime *thr_landing_after(const ThrSchedule *schedule, float time);
