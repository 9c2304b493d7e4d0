/* The routes of a crowd and the roadmaps that they are on, as the tables that the device reads. */
#pragma once

#include "sim/crowd/decide/itineraries.h"

typedef struct {
    GArray *routes;
    GArray *triangles, *vertices, *posts; /* of one roadmap after another */
    GArray *steps;
    GArray *entrances;
    GArray *stops, *trail; /* those of the itineraries, with their routes filled in */
} ThrAtlas;

/* Fails if a table would be larger than `most_bytes`. */
ThrAtlas *thr_atlas_new(const ThrItineraries *itineraries, guint64 most_bytes, GError **error);
void thr_atlas_free(ThrAtlas *atlas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrAtlas, thr_atlas_free)
