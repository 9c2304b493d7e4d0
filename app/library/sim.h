/* The members of ThrSim, and what the files that define its functions share. */
#pragma once

#include "app/library/calls.h"
#include "app/library/troupe.h"
#include "sim/crowd/control.h"
#include "sim/crowd/monitor.h"
#include "sim/crowd/plan/route-finder.h"

/* Whoever has an id, or had it last. */
typedef struct {
    guint32 generation;
    gboolean is_alive; /* present, or still to enter */
    int group;         /* or -1 */
} ThrIdHolder;

typedef struct {
    gboolean is_set, was_set; /* for the next step, and in the last */
    vec3s at, was_at;
    float radius;
} ThrSimPlayer;

struct ThrSim {
    ThrScene *scene;
    ThrSimulation *simulation;
    ThrMonitor *monitor;
    ThrRouteFinder *routes;
    ThrTracks *roster; /* no frames: the agents and the names of actions */
    ThrTroupe *troupe; /* NULL without poses */
    guint id_count;
    ThrTrackSample *samples, *samples_before;
    ThrIdHolder *holders; /* by id */
    guint spawned;
    ThrSimPlayer players[THR_MAX_PLAYERS];
    GArray *events; /* ThrSimEvent */
    GPtrArray *warnings;
    guint64 frame;
};

/* Fails unless the handle's agent is alive. */
gboolean thr_library_check_handle(const ThrSim *sim, ThrAgentHandle agent, GError **error);
/* From the caller's space to the scene's. */
gboolean thr_library_to_local(const ThrSim *sim, ThrPosition position, vec3s *point,
                              GError **error);
/* The range is that of the same key in a group. */
gboolean thr_library_check_body(const char *key, float value, GError **error);
/* Tells the simulation how the players will move in the next step. */
void thr_library_move_players(ThrSim *sim);
