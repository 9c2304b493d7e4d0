/* A scene's crowd on a device, moved on a frame at a time. */
#pragma once

#include "kernels/host/device.h"
#include "sim/tracks/tracks.h"

typedef struct ThrSimulation ThrSimulation;

typedef struct {
    guint entered;       /* agents that have appeared so far */
    guint arrived;       /* that have reached their last goal */
    guint unplaced;      /* for which their area had no room */
    guint unreachable;   /* with no way to their goal */
    guint touched;       /* by a mover */
    guint64 agent_steps; /* steps taken, summed over the agents present at each */
    gboolean over;       /* nobody is present and nobody is still to enter */
} ThrSimulationStats;

/* Reports, without a device, what would go wrong: overfull areas, goals that cannot be reached. */
gboolean thr_simulation_check(const ThrScene *scene, ThrReport *report, GError **error);

/* A simulation at frame 0. It reports the same problems as thr_simulation_check(). */
ThrSimulation *thr_simulation_new(ThrScene *scene, ThrDevice *device, ThrReport *report,
                                  GError **error);
void thr_simulation_free(ThrSimulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSimulation, thr_simulation_free)

/* Queues the steps up to the next frame, and may return before they have run. */
gboolean thr_simulation_advance(ThrSimulation *simulation, GError **error);

/* Waits for the current frame, and fills a sample for each of the scene's agents, by id. */
gboolean thr_simulation_read(ThrSimulation *simulation, ThrTrackSample *samples, GError **error);
/* The two in one, so that the device works on the next frame while this one is fetched. */
gboolean thr_simulation_read_and_advance(ThrSimulation *simulation, ThrTrackSample *samples,
                                         GError **error);
/* Waits for the current frame. */
gboolean thr_simulation_stats(ThrSimulation *simulation, ThrSimulationStats *stats, GError **error);

/* The same, and reports what has gone wrong since frame 0. */
gboolean thr_simulation_report(ThrSimulation *simulation, ThrReport *report, GError **error);

/* The names of its actions from THR_ACTION_NAMED on, ended by NULL. */
const char *const *thr_simulation_actions(const ThrSimulation *simulation);
