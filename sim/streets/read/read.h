/* Reads a map from a file. The format and any compression are detected from the contents, since
 * downloads come with any name. In all of these, `file` is also for messages. */
#pragma once

#include "base/json.h"
#include "sim/streets/map.h"

#define THR_MAX_MAP_BYTES (512U << 20)

/* `unit` is the metres in a unit of projected GeoJSON, or 0 to go by the file's `crs`. */
ThrStreetMap *thr_map_read(const char *file, double unit, ThrReport *report, GError **error);

ThrStreetMap *thr_map_read_xml(const char *text, const char *file, GError **error);
ThrStreetMap *thr_map_read_overpass(const cJSON *root, const char *file, ThrReport *report,
                                    GError **error);
ThrStreetMap *thr_map_read_geojson(const cJSON *root, double unit, const char *file,
                                   ThrReport *report, GError **error);

gboolean thr_map_is_pbf(GBytes *bytes);
ThrStreetMap *thr_map_read_pbf(GBytes *bytes, const char *file, GError **error);

/* NULL unless `object` is an object with that key, in any case. */
static inline const cJSON *thr_map_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItem(object, key) : NULL;
}

/* Adds the texts, numbers and booleans of a JSON object, which may be NULL. */
void thr_map_read_tags(const cJSON *object, GHashTable *osm_tags);
