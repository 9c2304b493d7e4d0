/* The initial behaviour states and the tables that they use: see kernels/world/behaviour.h. */
#pragma once

#include "sim/crowd/decide/cue-tables.h"
#include "sim/crowd/decide/furniture-tables.h"
#include "sim/crowd/decide/sites.h"

typedef struct {
    ThrSites *sites;
    GArray *group_parameters;
    GArray *behaviours; /* by id; empty where there is nothing to interpret, and no gates or
                           companions */
    ThrCueTables cues;
    ThrFurnitureTables furniture;
    BehaviourShape shape;
    gboolean interprets; /* FALSE if nothing happens to anyone after its first journey begins */
    gboolean has_companions;
    float top_speed;
} ThrBehaviourTables;

/* Adds the stops and the actions of the sites and the queues to `itineraries`. */
ThrBehaviourTables *thr_behaviour_tables_new(ThrItineraries *itineraries, const ThrSpawn *spawns,
                                             ThrSpots *taken, ThrReport *report);
void thr_behaviour_tables_free(ThrBehaviourTables *tables);

/* The state in which the agent at `index` in a group starts, but for its `key`, `leader` and
 * `first_leg`. */
BehaviourState thr_behaviour_begin(const ThrItineraries *itineraries, guint group, guint index,
                                   const ThrSpawn *spawn, const Journey *journey);
