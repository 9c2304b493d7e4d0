/* Interprets OpenStreetMap's key-value tags. A plain "tag" is the scene's, such as "dining". */
#pragma once

#include <glib.h>

enum {
    THR_STREET_TAGS = 4
};

/* By bit: the tag at that index is 1 << index. */
extern const char *const thr_street_tags[THR_STREET_TAGS];

/* The tags that `amenity`, `shop`, `tourism` and `leisure` give a place, as bits. */
guint thr_osm_scene_tags(GHashTable *osm_tags);

/* True for a building that stands on the ground: no canopy, bridge or cellar. */
gboolean thr_osm_is_solid_building(GHashTable *osm_tags);

/* In metres. `guessed` says that neither a height nor a number of floors was given. */
float thr_osm_height(GHashTable *osm_tags, gboolean *guessed);
