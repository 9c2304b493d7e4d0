/* Behaviour states and companions on a device: see kernels/world/behaviour.cl. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/decide/behaviour-tables.h"

typedef struct ThrDirector ThrDirector;

/* The planner's tables that the behaviour kernel reads and changes. */
typedef struct {
    const ThrBuffer *journeys, *stops, *edges, *routes, *triangles;
} ThrDirectedTables;

/* For `capacity` agents, of which those past the scene's have no behaviour. */
ThrDirector *thr_director_new(const ThrBehaviourTables *behaviours, guint capacity,
                              ThrDevice *device);
void thr_director_free(ThrDirector *director);

/* These are queued once a round: before the decide phase, and after the plan phase. */
void thr_director_update(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables);
void thr_director_accompany(ThrDirector *director, const ThrCrowd *crowd);

/* From now on the agent takes no subgoals and has no companions. */
void thr_director_release(ThrDirector *director, guint id);
