/* Reads the JSON of Overpass and of OpenStreetMap's own API. */
#include "base/error.h"
#include "sim/streets/read/elements.h"
#include "sim/streets/read/read.h"

#include <math.h>

static const char *text_of(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(thr_map_member(object, key));
    return text ? text : "";
}

static gint64 id_of(const cJSON *json)
{
    double id = 0;
    return json && thr_json_number(json, &id) && fabs(id) < 1e18 ? (gint64)id : 0;
}

/* An object with neither key leaves `point` as it is: Overpass writes null outside its box. */
static gboolean read_point(const cJSON *object, const char *longitude, const char *latitude,
                           ThrMapPoint *point)
{
    const cJSON *x = thr_map_member(object, longitude), *y = thr_map_member(object, latitude);
    return (!x && !y) ||
           (x && y && thr_json_number(x, &point->x) && thr_json_number(y, &point->y) &&
            fabs(point->x) <= 180 && fabs(point->y) <= 90);
}

/* A way has the ids of its nodes, their positions, or both. */
static gboolean read_way(ThrOsmElements *elements, const cJSON *json, ThrOsmElement *way)
{
    const cJSON *id = cJSON_GetArrayItem(thr_map_member(json, "nodes"), 0);
    const cJSON *position = cJSON_GetArrayItem(thr_map_member(json, "geometry"), 0);
    while (id || position) {
        ThrMapPoint at = {NAN, NAN};
        if (!read_point(position, "lon", "lat", &at))
            return FALSE;
        thr_osm_add_node_of_way(elements, way, id_of(id), at);
        id = id ? id->next : NULL;
        position = position ? position->next : NULL;
    }
    return TRUE;
}

static gboolean read_relation(ThrOsmElements *elements, const cJSON *json, ThrOsmElement *relation)
{
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, thr_map_member(json, "members")) {
        if (!g_str_equal(text_of(member, "type"), "way"))
            continue;
        ThrOsmElement *way = thr_osm_add_way_of_relation(
            elements, relation, id_of(thr_map_member(member, "ref")), text_of(member, "role"));
        if (way && !read_way(elements, member, way))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_element(ThrOsmElements *elements, const cJSON *json)
{
    ThrOsmKind kind = 0;
    while (kind < THR_OSM_KINDS && !g_str_equal(text_of(json, "type"), thr_osm_kinds[kind]))
        kind++;
    if (kind == THR_OSM_KINDS)
        return TRUE;
    ThrOsmElement *element = thr_osm_add(elements, kind, id_of(thr_map_member(json, "id")));
    if (thr_map_member(json, "tags"))
        thr_map_read_tags(thr_map_member(json, "tags"), thr_osm_tags_of(element));
    if (kind == THR_OSM_NODE)
        return read_point(json, "lon", "lat", &element->at);
    return read_point(thr_map_member(json, "center"), "lon", "lat", &element->at) &&
           (kind == THR_OSM_WAY ? read_way : read_relation)(elements, json, element);
}

ThrStreetMap *thr_map_read_overpass(const cJSON *root, const char *file, ThrReport *report,
                                    GError **error)
{
    g_autoptr(ThrOsmElements) elements = thr_osm_elements_new();
    const cJSON *bounds = thr_map_member(root, "bounds");
    ThrMapPoint low = {NAN, NAN}, high = {NAN, NAN};
    if (!read_point(bounds, "minlon", "minlat", &low) ||
        !read_point(bounds, "maxlon", "maxlat", &high)) {
        thr_fail(error, THR_ERROR_INPUT, _("%s: bounds: are not in degrees; export the map again"),
                 file);
        return NULL;
    }
    if (!isnan(low.x + high.x)) {
        thr_map_widen(elements->map, low);
        thr_map_widen(elements->map, high);
    }
    guint index = 0;
    const cJSON *element = NULL;
    cJSON_ArrayForEach (element, thr_map_member(root, "elements")) {
        if (!read_element(elements, element)) {
            thr_fail(
                error, THR_ERROR_INPUT,
                _("%s: elements[%u]: \"lat\" and \"lon\" are not degrees; export the map again"),
                file, index);
            return NULL;
        }
        index++;
    }
    /* A query that runs out of time or memory ends with a remark, after what it had found. */
    g_autofree char *remark = g_strdelimit(g_strdup(text_of(root, "remark")), "\n\r", ' ');
    if (*remark)
        thr_report_add(report, THR_WARNING, NULL, _("%s: may be incomplete, as Overpass says: %s"),
                       file, remark);
    return thr_osm_assemble(elements);
}
