/* The initial behaviour states and the tables that they use: see kernels/world/behaviour.h. */
#pragma once

#include "sim/crowd/decide/itineraries.h"
#include "sim/crowd/decide/sites.h"

typedef struct {
    ThrSites *sites;
    GArray *group_parameters;
    GArray *behaviours; /* by id; empty in a scene with no sites and no companions */
    SiteIndex shape;
    gboolean has_companions;
    float top_speed;
} ThrBehaviourTables;

/* Adds the stops and the actions of the sites to `itineraries`. */
ThrBehaviourTables *thr_behaviour_tables_new(ThrItineraries *itineraries, const ThrSpawn *spawns,
                                             ThrSpots *taken, ThrReport *report);
void thr_behaviour_tables_free(ThrBehaviourTables *tables);
