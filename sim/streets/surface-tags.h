/* What OpenStreetMap's tags say about the ground. */
#pragma once

#include "sim/scene/surfaces.h"

/* What a feature is on the ground, in the order in which they lie on one another. */
typedef enum {
    THR_LAYER_NONE,
    THR_LAYER_GREEN,
    THR_LAYER_PLANTING, /* which nobody walks through */
    THR_LAYER_STREAM,   /* under the ways, since small bridges often go unmapped */
    THR_LAYER_RAIL,
    THR_LAYER_LANE,
    THR_LAYER_PAVEMENT,
    THR_LAYER_STEPS,
    THR_LAYER_WATER,
    THR_LAYER_DECK, /* of a bridge that may carry a road */
    THR_LAYER_ROAD,
    THR_LAYER_CROSSING,
    THR_LAYER_FOOTBRIDGE,
    THR_LAYER_PASSAGE,
    THR_LAYER_OTHER_LEVEL, /* a tunnel or a viaduct, which is left out */
} ThrStreetLayer;

ThrSurfaceKind thr_layer_kind(ThrStreetLayer layer);

/* For a feature's outline. `has_line` says that it might be a closed way instead. */
ThrStreetLayer thr_osm_area_layer(GHashTable *osm_tags, gboolean has_line);
/* For its line. `width` gets the map's, or a usual one, in metres. */
ThrStreetLayer thr_osm_line_layer(GHashTable *osm_tags, float *width);

gboolean thr_osm_is_bridge(GHashTable *osm_tags);
/* A road that nobody walks along or across. */
gboolean thr_osm_is_motorway(GHashTable *osm_tags);
/* False where the map says that a road has none, or draws them by themselves. */
gboolean thr_osm_has_sidewalks(GHashTable *osm_tags);
/* Of a way or a node. */
gboolean thr_osm_is_crossing(GHashTable *osm_tags);
gboolean thr_osm_is_marked_crossing(GHashTable *osm_tags);
