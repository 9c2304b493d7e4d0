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

/* True if any of the key's semicolon-separated values is one of `words`, which are separated by
 * spaces. NULL fits any value. */
gboolean thr_osm_is(GHashTable *osm_tags, const char *key, const char *words);
/* True if it has the key, with any value but "no". */
gboolean thr_osm_has(GHashTable *osm_tags, const char *key);
/* Reads a value such as 12, "12,5 m", "40 ft" or 39'4", in metres. 0 where there is no number. */
double thr_osm_number(GHashTable *osm_tags, const char *key);

/* True for a building with walls above the ground: no canopy or cellar. */
gboolean thr_osm_is_building(GHashTable *osm_tags);
gboolean thr_osm_is_building_part(GHashTable *osm_tags);

/* In metres. `guessed` says that neither a height nor a number of floors was given. */
float thr_osm_height(GHashTable *osm_tags, gboolean *guessed);
/* Of its underside. */
float thr_osm_min_height(GHashTable *osm_tags);
