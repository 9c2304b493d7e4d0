/* What OpenStreetMap's labels mean for a scene. */
#pragma once

#include <glib.h>

enum {
    THR_STREET_TAGS = 4
};

/* By bit: the tag at that index is 1 << index. */
extern const char *const thr_street_tags[THR_STREET_TAGS];

/* The tags that `amenity`, `shop`, `tourism` and `leisure` give a place, as bits. */
guint thr_labels_tags(GHashTable *labels);

/* Whether it is a building that stands on the ground: no canopy, bridge or cellar. */
gboolean thr_labels_block_the_way(GHashTable *labels);

/* In metres. `guessed` says that neither a height nor a number of floors was given. */
float thr_labels_height(GHashTable *labels, gboolean *guessed);
