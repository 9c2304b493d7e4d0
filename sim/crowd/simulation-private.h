/* The members of ThrSimulation. Only this folder includes it. */
#pragma once

#include "sim/crowd/advice/clusters.h"
#include "sim/crowd/advice/congestion.h"
#include "sim/crowd/advice/reflexes.h"
#include "sim/crowd/agent-pool.h"
#include "sim/crowd/bodies.h"
#include "sim/crowd/diagnostics.h"
#include "sim/crowd/plan/planner.h"
#include "sim/crowd/steering.h"

struct ThrSimulation {
    ThrScene *scene;
    ThrDevice *device;
    ThrWorld *world;

    ThrWallGrid *walls;
    ThrPlanner *planner;
    ThrAgentPool *pool;
    ThrSteerer *steerer;
    ThrReflexes *reflexes;
    ThrClusterer *clusterer;       /* NULL unless the scene asks for it */
    ThrCongestionLimiter *limiter; /* the same */
    ThrBodies *bodies;

    guint id_count;   /* the scene's agents, and then the spare ids */
    GArray *free_ids; /* of the spare ones; the next to be used is last */
    guint unplaced, unreachable;
    float largest_radius;
    ThrStepSettings stepping;
    guint steps_per_frame, steps_per_round;
    guint64 steps;
    guint steps_since_round;
    void (*after_round)(gpointer data); /* see monitor.h; may be NULL */
    gpointer after_round_data;

    gboolean profiles;
    gint64 phase_start; /* microseconds */
    gint64 phase_times[THR_PHASE_COUNT];
};

/* A simulation at frame 0. If `is_interactive` (see control.h), it has `spare` extra ids. */
ThrSimulation *thr_simulation_assemble(ThrScene *scene, ThrDevice *device, gboolean is_interactive,
                                       guint spare, ThrReport *report, GError **error);

/* Widens what the grid and the walls' bins allow for, if an agent like this needs it. */
void thr_simulation_allow_for(ThrSimulation *simulation, float radius, float speed);

/* Queues a round of deciding, sorting, planning and steering. */
void thr_simulation_run_round(ThrSimulation *simulation);
