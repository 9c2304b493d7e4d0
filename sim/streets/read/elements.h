/* OpenStreetMap's nodes, ways and relations, as its XML, PBF and JSON all hold them, and the
 * features that they make. */
#pragma once

#include "sim/streets/map.h"

typedef enum {
    THR_OSM_NODE,
    THR_OSM_WAY,
    THR_OSM_RELATION,
    THR_OSM_KINDS,
} ThrOsmKind;

extern const char *const thr_osm_kinds[THR_OSM_KINDS];

typedef struct {
    gint64 id;
    ThrOsmKind kind;
    ThrMapPoint at;       /* of a node, or the centre that Overpass gives; else NAN */
    GArray *members;      /* NULL for a node */
    GHashTable *osm_tags; /* NULL while it has none */
} ThrOsmElement;

typedef struct {
    ThrStreetMap *map;                /* for the bounds and the credit */
    GPtrArray *all;                   /* in the file's order */
    GHashTable *by_id[THR_OSM_KINDS]; /* to the same elements */
} ThrOsmElements;

ThrOsmElements *thr_osm_elements_new(void);
void thr_osm_elements_free(ThrOsmElements *elements);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrOsmElements, thr_osm_elements_free)

ThrOsmElement *thr_osm_add(ThrOsmElements *elements, ThrOsmKind kind, gint64 id);
GHashTable *thr_osm_tags_of(ThrOsmElement *element);
/* `at` is NAN unless the file gives the node's position inside the way. */
void thr_osm_add_node_of_way(ThrOsmElements *elements, ThrOsmElement *way, gint64 id,
                             ThrMapPoint at);
/* Returns a way for the positions that Overpass writes inside a relation, or NULL if the role is
 * no part of an outline. */
ThrOsmElement *thr_osm_add_way_of_relation(ThrOsmElements *elements, ThrOsmElement *relation,
                                           gint64 id, const char *role);

/* Makes the features, and hands over the map. */
ThrStreetMap *thr_osm_assemble(ThrOsmElements *elements);
