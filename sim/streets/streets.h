/* Real streets: makes a scene from an OpenStreetMap or a GeoJSON file. */
#pragma once

#include "base/json.h"
#include "base/report.h"

/* The name of the area that covers all the ground of an imported scene. */
#define THR_STREETS_AREA "streets"

/* True if the file has a map's extension. */
gboolean thr_streets_is_map(const char *file);

/* A scene's document, without groups: the ground and its surfaces, and buildings and parks with
 * their tags. It is in metres from the middle of the map, with y to the north. Any thread may call
 * this. */
cJSON *thr_streets_import(const char *file, ThrReport *report, GError **error);
/* The same for projected GeoJSON whose unit is that many metres; 0 goes by the file. */
cJSON *thr_streets_import_in_unit(const char *file, double unit, ThrReport *report, GError **error);

/* Adds a group of `count` people, who wander between the places of an imported scene. */
void thr_streets_populate(cJSON *document, guint count);
