/* A map's buildings and parks on the ground plan. */
#pragma once

#include "sim/streets/projection.h"

typedef enum {
    THR_PLOT_PARK,
    THR_PLOT_BUILDING,
    THR_PLOT_PART, /* until it has been given to its building */
} ThrPlotKind;

typedef struct {
    GHashTable *osm_tags; /* the map's; for a part, those of its building */
    ThrPlotKind kind;
    GPtrArray *polygon;
    ThrSegment box;
    float height, min_height;
    gboolean is_guessed; /* its height */
    guint whole;         /* the same for the parts of one building, and else 0 */
    guint tags;          /* as in osm-tags.h; a building has those of what is in it too */
    vec2s door;          /* x is NAN when it has none */
} ThrPlot;

/* Whether no outline is labelled as a building, so that all without another meaning are. */
gboolean thr_plots_are_unlabelled(const ThrStreetMap *map);
gboolean thr_plots_is_built(const ThrMapFeature *feature);

/* An array of ThrPlot. `map` must outlive it. */
GArray *thr_plots_new(const ThrStreetMap *map, const ThrProjection *projection);

/* Adds a copy of `plot` for each of the polygons, which it takes. */
void thr_plots_add(GArray *plots, ThrPlot plot, GPtrArray *polygons);
gboolean thr_plot_stands_on_ground(const ThrPlot *plot);
