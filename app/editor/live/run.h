/* A run: simulates a scene and matches motion to it in the background. Runs queue on one worker
 * thread, which keeps the device, its programs and the characters between them. */
#pragma once

#include "motion/match/matcher.h"
#include "sim/crowd/journal.h"

typedef enum {
    THR_SIM_RUN_STARTING, /* waiting its turn, loading characters or building kernels */
    THR_SIM_RUN_SIMULATING,
    THR_SIM_RUN_MATCHING,
    THR_SIM_RUN_DONE,
    THR_SIM_RUN_STOPPED,
    THR_SIM_RUN_FAILED,
} ThrSimRunPhase;

/* A snapshot of a run's progress. The run owns everything that it points to. */
typedef struct {
    ThrSimRunPhase phase;
    ThrScene *scene;
    ThrCast *cast;     /* NULL until there are tracks, and when the scene has no agents */
    ThrTracks *tracks; /* with the scene's edits */
    guint frames;      /* how many can be read so far */
    ThrPerformance **performances;
    guint performed;     /* agents below this have a performance, unless they never appear */
    ThrTracks *finished; /* the whole simulation without edits, once there is one */
    gboolean simulated;  /* false if the tracks came from an earlier run or the disk cache */
    const char *failure;
    const char *device_name; /* NULL until there are tracks */
    ThrDeviceKind device_kind;
    /* For every `cluster_step`th frame, a byte for each agent: 0, or its cluster's number folded
     * into 1 to 255. NULL without clusters, and for tracks from the disk cache. */
    GBytes *clusters;
    guint cluster_step;
    ThrJournal *journal; /* NULL for tracks from the disk cache */
} ThrResult;

typedef struct {
    ThrScene *scene;
    const char *device; /* as for thr_device_open() */
    /* For each of the scene's characters, a text that changes with its settings. Ends in NULL. */
    const char *const *characters;
    gboolean force; /* simulate even if cached tracks fit */
} ThrSimRunRequest;

typedef struct ThrSimRun ThrSimRun;

/* Reuses the tracks of `earlier`, which may be NULL, if they are still valid. */
ThrSimRun *thr_sim_run_start(const ThrSimRunRequest *request, ThrSimRun *earlier);
ThrSimRun *thr_sim_run_ref(ThrSimRun *run);
void thr_sim_run_unref(ThrSimRun *run);

/* Cancels without waiting. The partial result stays readable. */
void thr_sim_run_stop(ThrSimRun *run);

ThrResult thr_sim_run_result(ThrSimRun *run);
ThrReport *thr_sim_run_report(ThrSimRun *run);

/* Joins the worker thread and frees its caches. Stop all runs first. */
void thr_sim_runs_finish(void);
