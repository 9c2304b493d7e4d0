/* The routes of a crowd and the roadmaps that they are on, as the tables that the device reads. */
#pragma once

#include "sim/crowd/decide/itineraries.h"

typedef struct {
    GArray *routes;
    GArray *triangles, *vertices, *nodes; /* of one roadmap after another */
    GArray *steps;
    GArray *entrances;
    GArray *stops, *samples; /* those of the itineraries, with their routes filled in */
    ThrWorld *world;
    GPtrArray *entries, *route_entries; /* private */
    guint64 step_count;
} ThrRouteTable;

/* Fails if a table would be larger than `max_bytes`. */
ThrRouteTable *thr_route_table_new(const ThrItineraries *itineraries, guint64 max_bytes,
                                   GError **error);
void thr_route_table_free(ThrRouteTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRouteTable, thr_route_table_free)

/* Adds a route, solves it and returns its number. */
int thr_route_table_add(ThrRouteTable *table, const ThrRoadmap *roadmap,
                        const LayerSegment *entrances, guint count);
/* Solves a route to a hub anew, for another point. */
void thr_route_table_move_hub(ThrRouteTable *table, int route, ThrLayerPoint point);
