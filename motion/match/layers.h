/* Sorts what a track asks for into a base, a gesture and a gaze. A track only names states; how a
 * character plays each depends on its clips. */
#pragma once

#include "motion/match/performance.h"

#define THR_LAYERS_ALWAYS 1e9f /* seconds: before the track begins, or after it ends */

/* A time for which a track's action stays the same. */
typedef struct {
    float start, end;
    int gesture;       /* a state of the database, or -1 */
    guint gaze;        /* as in ThrAction */
    float seat_height; /* metres; 0 unless seated */
    gboolean upright;  /* its base suits a gesture and a gaze */
    gboolean is_free;  /* it only stands, walks or sits, and so may talk and glance unasked */
} ThrLayerSpell;

/* Appends the ThrLayerSpells, which cover all time. Returns, for g_free(), the track's samples with
 * only their bases; or NULL if they are so already. */
ThrTrackSample *thr_layers_split(const ThrPerformance *performance, const ThrTrack *track,
                                 double fps, const ThrActionTable *actions, GArray *spells);
