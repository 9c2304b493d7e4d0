/* A shot: a scene taken through the flow from tracks to performances to an export. The command
 * line and the editor both go this way, so their results are the same. Each stage runs the ones
 * before it that have not run yet. A shot is for one thread at a time. */
#pragma once

#include "base/progress.h"
#include "motion/cast/loader.h"
#include "motion/match/matcher.h"
#include "sim/crowd/diagnostics.h"
#include "sim/tracks/files.h"

/* Resources that a caller reuses from one shot to the next. Any member may be NULL. */
typedef struct {
    ThrDevice *device;
    ThrCharacterLoader characters;
    /* Called on each frame that is simulated for keeping, before it is added to `tracks`. */
    void (*watch)(ThrSimulation *simulation, ThrTracks *tracks, guint frame, gpointer data);
    gpointer watch_data;
} ThrShotResources;

/* Members are for reading, and NULL until a stage has made them. */
typedef struct {
    ThrScene *scene; /* replaced by thr_shot_take_own_speeds(); the one before stays valid */
    char *device_choice;
    ThrReport *report; /* the caller's */
    ThrShotResources resources;
    ThrCharacterStore *store; /* stands in for the resources' loader */
    gboolean has_own_speeds;
    ThrDevice *device;
    gboolean simulated; /* here; `stats` is then filled in */
    ThrSimulationStats stats;
    double simulating_seconds;
    gboolean profiling; /* the caller may set it, to have the phases below timed */
    double phase_seconds[THR_PHASE_COUNT];
    ThrTracks *tracks; /* with the scene's edits */
    ThrCast *cast;     /* replaced once, if it was made before the tracks */
    gboolean cast_has_places;
    ThrMatcher *matcher;
    ThrPerformance **performances; /* one for each agent of the tracks; NULL if never present */
} ThrShot;

/* `device_choice` is as for thr_device_open(). `report` must outlive the shot. */
ThrShot *thr_shot_new(ThrScene *scene, const char *device_choice, ThrReport *report);
void thr_shot_free(ThrShot *shot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrShot, thr_shot_free)

/* Before any stage has run. */
void thr_shot_set_resources(ThrShot *shot, ThrShotResources resources);

/* Gives groups that name no speed that of their characters. The stages do this themselves; a caller
 * must before it takes the scene's fingerprint. */
void thr_shot_take_own_speeds(ThrShot *shot);

/* Finds what it can without a device: the set's and the crowd's problems, and the characters'. */
gboolean thr_shot_check(ThrShot *shot, GError **error);

/* Simulates straight into a file, or with a NULL path for the stats alone. It keeps no tracks. */
gboolean thr_shot_simulate_to(ThrShot *shot, const char *path, guint64 *bytes,
                              const ThrProgress *progress, GError **error);

/* Makes the tracks and keeps them, unless it has some. */
gboolean thr_shot_simulate(ThrShot *shot, const ThrProgress *progress, GError **error);

/* Takes tracks from a file in place of simulating. The shot is then as long as they are. */
gboolean thr_shot_load_tracks(ThrShot *shot, const char *path, const ThrTracksHints *hints,
                              GError **error);

/* Likewise for tracks of this scene that are in memory. */
void thr_shot_set_tracks(ThrShot *shot, ThrTracks *tracks);

/* At the scene's frame rate. */
guint thr_shot_frame_count(const ThrShot *shot);

/* Makes the cast, the tracks and the matcher. */
gboolean thr_shot_prepare(ThrShot *shot, const ThrProgress *progress, GError **error);

/* Makes every agent's performance, for drawing. An export needs none of them kept. */
gboolean thr_shot_perform(ThrShot *shot, const ThrProgress *progress, GError **error);

/* If a GPU has caused `error`, clears it, warns, and moves the shot to a CPU device, on which the
 * stage can be run again. The stages above do this themselves. */
gboolean thr_shot_fall_back(ThrShot *shot, GError **error);
