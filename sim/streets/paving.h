/* A map's roads, pavements, water and the like on the ground plan. */
#pragma once

#include "sim/streets/plots.h"
#include "sim/streets/surface-tags.h"

/* One surface. It has a polygon, or a line and a width. */
typedef struct {
    GHashTable *osm_tags; /* the map's; NULL for what the map only implies */
    ThrStreetLayer layer;
    GPtrArray *polygon;
    GArray *line;
    float width;
    gboolean is_unmarked;
} ThrPaved;

typedef struct {
    GPtrArray *surfaces;     /* of ThrPaved, lowest first */
    guint other_levels;      /* features left out for being over or under the ground */
    guint partial_areas;     /* left out for an incomplete outline */
    guint guessed_widths;    /* of roads */
    guint guessed_crossings; /* added so that every block can be reached */
    guint guessed_waters;    /* whose outline was closed along the bounds */
    gboolean has_lost_water; /* a shore was found, but not which side of it is wet */
} ThrPaving;

/* `map` must outlive the result. */
ThrPaving *thr_paving_new(const ThrStreetMap *map, const ThrProjection *projection,
                          const GArray *plots);
void thr_paving_free(ThrPaving *paving);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPaving, thr_paving_free)

/* Takes the polygon or the line. */
void thr_paving_add(ThrPaving *paving, ThrPaved surface);

/* Steps of thr_paving_new(), in shores.c and crossings.c. */
void thr_paving_add_open_water(ThrPaving *paving, const ThrStreetMap *map,
                               const ThrProjection *projection, const GArray *plots);
void thr_paving_add_crossings(ThrPaving *paving, const ThrStreetMap *map,
                              const ThrProjection *projection);
