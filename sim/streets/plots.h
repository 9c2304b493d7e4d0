/* A map laid out on the ground plan: its buildings and parks in metres, cut to its bounds. */
#pragma once

#include "sim/scene/values.h"
#include "sim/streets/map.h"

typedef struct {
    GHashTable *osm_tags; /* the map's */
    gboolean is_building;
    GPtrArray *rings; /* GArrays of vec2s: the outline, then its holes */
    vec2s low, high;
    guint tags; /* as in osm-tags.h; a building has those of what is in it too */
    vec2s door; /* x is NAN when it has none */
} ThrPlot;

typedef struct {
    vec2s corner; /* the ground spans from -corner to corner */
    GArray *plots;
    gboolean unlabelled; /* no outline was labelled as a building, so all were taken as such */
} ThrPlots;

/* Fails on a map without outlines, or too large for a scene. `map` must outlive the result. */
ThrPlots *thr_plots_new(const ThrMap *map, const char *file, GError **error);
void thr_plots_free(ThrPlots *plots);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPlots, thr_plots_free)
