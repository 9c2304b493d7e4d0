/* The routes of a crowd and the roadmaps that they are on, as the tables that the device reads. */
#pragma once

#include "sim/crowd/decide/itineraries.h"

typedef struct {
    GArray *routes;
    GArray *triangles, *vertices, *posts; /* of one roadmap after another */
    GArray *steps;
    GArray *entrances;
    GArray *stops, *trail; /* those of the itineraries, with their routes filled in */
    ThrWorld *world;
    GPtrArray *sheets, *route_sheets; /* private */
    guint64 step_count;
} ThrAtlas;

/* Fails if a table would be larger than `max_bytes`. */
ThrAtlas *thr_atlas_new(const ThrItineraries *itineraries, guint64 max_bytes, GError **error);
void thr_atlas_free(ThrAtlas *atlas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrAtlas, thr_atlas_free)

/* Adds a route, solves it and returns its number. */
int thr_atlas_add(ThrAtlas *atlas, const ThrRoadmap *roadmap, const ThrSegment *entrances,
                  guint count);
/* Solves a route to a hub anew, for another point. */
void thr_atlas_move_hub(ThrAtlas *atlas, int route, vec2s point);
