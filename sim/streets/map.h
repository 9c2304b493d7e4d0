/* A map as it was read, whatever its format: features with OpenStreetMap's tags. */
#pragma once

#include <glib.h>

/* Longitude and latitude in degrees, or metres in a map that is projected already. */
typedef struct {
    double x, y;
} ThrMapPoint;

typedef struct {
    GArray *points; /* of ThrMapPoint; the first is not repeated */
    gboolean is_hole;
} ThrMapRing;

typedef struct {
    GHashTable *osm_tags; /* such as "amenity" to "cafe" */
    GArray *rings;        /* of ThrMapRing, in any order; none for a feature that is a point */
    ThrMapPoint at;       /* of a point */
} ThrMapFeature;

typedef struct {
    GArray *features;
    gboolean in_metres;
    gboolean may_be_unlabelled; /* its format is used for bare footprints too */
    gboolean has_bounds;
    ThrMapPoint low, high;
    char *credit;  /* may be NULL */
    guint partial; /* outlines that were left out because the file holds only a part of them */
} ThrMap;

ThrMap *thr_map_new(void);
void thr_map_free(ThrMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrMap, thr_map_free)

GHashTable *thr_map_tags_new(void);
/* The new feature shares `osm_tags`, and is valid until the next is added. */
ThrMapFeature *thr_map_add_feature(ThrMap *map, GHashTable *osm_tags);
/* Copies the points. Fewer than three make no ring. */
void thr_map_add_ring(ThrMapFeature *feature, const GArray *points, gboolean is_hole);
void thr_map_widen(ThrMap *map, ThrMapPoint point);

/* `file` is for messages. */
ThrMap *thr_map_read_osm(const char *text, const char *file, GError **error);
ThrMap *thr_map_read_geojson(const char *text, const char *file, GError **error);
