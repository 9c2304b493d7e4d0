/* A take: one scene on its way to a moving crowd, on a thread that all takes share in turn. That
 * thread keeps the device, its programs and the characters from one take to the next. */
#pragma once

#include "motion/match/matcher.h"

typedef enum {
    THR_TAKE_STARTING, /* waiting its turn, loading characters or building kernels */
    THR_TAKE_SIMULATING,
    THR_TAKE_MATCHING,
    THR_TAKE_DONE,
    THR_TAKE_STOPPED,
    THR_TAKE_FAILED,
} ThrTakePhase;

/* How far a take has come. All that it points to lives as long as the take. */
typedef struct {
    ThrTakePhase phase;
    ThrScene *scene;
    ThrCast *cast;     /* NULL until there are tracks, and when the scene has no agents */
    ThrTracks *tracks; /* with the scene's edits */
    guint frames;      /* that can be read */
    ThrPerformance **performances;
    guint performed;     /* the first so many agents have theirs, unless they never appear */
    ThrTracks *finished; /* the whole simulation without edits, once there is one */
    gboolean simulated;  /* anew, not taken from an earlier take or an earlier run */
    const char *failure;
    /* For every `cluster_step`th frame, a byte for each agent: 0, or its cluster's number folded
     * into 1 to 255. NULL without clusters, and for tracks kept from an earlier run. */
    GBytes *clusters;
    guint cluster_step;
} ThrResult;

typedef struct {
    ThrScene *scene;
    const char *device; /* as for thr_device_open() */
    /* For each of the scene's characters, a text that changes with its settings. Ends in NULL. */
    const char *const *characters;
    gboolean anew; /* simulate even if tracks are at hand */
} ThrTakeOrder;

typedef struct ThrTake ThrTake;

/* Tracks are taken over from `earlier`, which may be NULL, if they still hold. */
ThrTake *thr_take_start(const ThrTakeOrder *order, ThrTake *earlier);
ThrTake *thr_take_ref(ThrTake *take);
void thr_take_unref(ThrTake *take);

/* Returns at once; what has been made is kept. */
void thr_take_stop(ThrTake *take);

ThrResult thr_take_result(ThrTake *take);
ThrReport *thr_take_report(ThrTake *take);

/* Waits for the thread, whose takes should have been stopped, and frees what it keeps. */
void thr_takes_finish(void);
