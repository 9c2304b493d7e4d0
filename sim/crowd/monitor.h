/* Tells what happens to the agents of a running simulation. It looks after each round, as nobody
 * enters, arrives or leaves between rounds, and it waits for the device to do so. */
#pragma once

#include "sim/crowd/simulation.h"

typedef enum {
    THR_NOTICE_ENTERED,
    THR_NOTICE_ARRIVED, /* once for each goal that ends a journey; also just before it leaves */
    THR_NOTICE_LEFT,
    THR_NOTICE_STUCK, /* once, until it gets on again or stands */
    THR_NOTICE_CUE,
} ThrNoticeKind;

typedef struct {
    ThrNoticeKind kind;
    guint subject; /* an agent's id, or an index in the scene's cues */
} ThrNotice;

typedef struct ThrMonitor ThrMonitor;

/* For a simulation at frame 0, which must outlive it. Those who are there have just entered. */
ThrMonitor *thr_monitor_new(ThrSimulation *simulation);
void thr_monitor_free(ThrMonitor *monitor);

/* The host has given an agent a new goal, or has removed it. */
void thr_monitor_note_goal(ThrMonitor *monitor, guint id);
void thr_monitor_note_removal(ThrMonitor *monitor, guint id);

/* As thr_simulation_read(), but quicker for a caller who has nothing to do while the device works.
 */
gboolean thr_monitor_read(ThrMonitor *monitor, ThrTrackSample *samples, GError **error);

/* Moves what has happened since the last call to the end of `notices`, an array of ThrNotice. They
 * are in the order of rounds, and within one by kind and subject. */
gboolean thr_monitor_take(ThrMonitor *monitor, GArray *notices, GError **error);
