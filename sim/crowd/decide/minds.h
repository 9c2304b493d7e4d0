/* The initial behaviour states and the tables that they use: see kernels/world/errands.h. */
#pragma once

#include "sim/crowd/decide/itineraries.h"
#include "sim/crowd/decide/sites.h"

typedef struct {
    ThrSites *sites;
    GArray *tempers;
    GArray *minds; /* by id; empty in a scene with no sites and no companions */
    ErrandShape shape;
    gboolean has_companions;
    float top_speed;
} ThrMinds;

/* Adds the stops and the actions of the sites to `itineraries`. */
ThrMinds *thr_minds_new(ThrItineraries *itineraries, const ThrDeparture *departures,
                        ThrSpots *taken, ThrReport *report);
void thr_minds_free(ThrMinds *minds);
