/* A map as it was read, whatever its format: features with OpenStreetMap's tags. */
#pragma once

#include "base/report.h"

/* Longitude and latitude in degrees, or metres in a map that is projected already. */
typedef struct {
    double x, y;
} ThrMapPoint;

typedef struct {
    GArray *points; /* of ThrMapPoint; the first is not repeated */
    gboolean is_hole;
} ThrMapRing;

/* A closed way has both a ring and a line, and its tags say which is meant. */
typedef struct {
    GHashTable *osm_tags; /* such as "amenity" to "cafe" */
    GArray *rings;        /* of ThrMapRing, in any order */
    GPtrArray *lines;     /* GArrays of ThrMapPoint */
    gboolean is_partial;  /* the file lacks some of it, and `lines` holds what does not close */
    gboolean is_point;
    ThrMapPoint at;
} ThrMapFeature;

typedef struct {
    GArray *features;
    gboolean in_metres;
    gboolean may_be_unlabelled; /* its format is used for bare footprints too */
    gboolean has_bounds;
    ThrMapPoint low, high;
    char *credit; /* may be NULL */
} ThrStreetMap;

ThrStreetMap *thr_map_new(void);
void thr_map_free(ThrStreetMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStreetMap, thr_map_free)

GHashTable *thr_map_tags_new(void);
/* The new feature shares `osm_tags`, and is valid until the next is added. */
ThrMapFeature *thr_map_add_feature(ThrStreetMap *map, GHashTable *osm_tags);
void thr_map_add_point(ThrStreetMap *map, GHashTable *osm_tags, ThrMapPoint at);
/* These copy the points. Fewer than three make no ring, and fewer than two no line. */
void thr_map_add_ring(ThrMapFeature *feature, const GArray *points, gboolean is_hole);
void thr_map_add_line(ThrMapFeature *feature, const GArray *points);
void thr_map_widen(ThrStreetMap *map, ThrMapPoint point);

static inline const ThrMapFeature *thr_map_feature(const ThrStreetMap *map, guint index)
{
    return &g_array_index(map->features, ThrMapFeature, index);
}
