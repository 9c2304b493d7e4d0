/* What a track and the ground ask of a performance, besides following its course. */
#pragma once

#include "motion/match/performance.h"

/* From `start` to `end`, play that action, or with action 0 keep to that state. */
typedef struct {
    float start, end;
    guint action;
    int state; /* -1 leaves the choice to matching */
} ThrCue;

/* A moment at which a foot should land: on a stair, by a hurdle, or where a clip takes over. */
typedef struct {
    float time;
    int side; /* -1 for either */
} ThrAppointment;

typedef struct {
    float time;   /* at which the root passes it */
    ThrSpot spot; /* on the ground, facing across it */
    float height;
} ThrHurdle;

/* Each list is in order of time. */
typedef struct {
    GArray *cues, *appointments, *hurdles;
} ThrCues;

/* `actions` names the track's actions, from THR_ACTION_ABSENT on. */
void thr_cues_init(ThrCues *cues, const ThrPerformance *performance, const ThrTrack *track,
                   double fps, const char *const *actions);
void thr_cues_clear(ThrCues *cues);

/* The cue at that time; where there is none, one for ordinary moving about. */
ThrCue thr_cue_at(const ThrCues *cues, float time);

/* The first appointment after that time, or NULL. */
const ThrAppointment *thr_appointment_after(const ThrCues *cues, float time);
