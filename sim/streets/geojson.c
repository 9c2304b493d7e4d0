/* Reads GeoJSON (RFC 7946), and the projected coordinates that GIS programs still write in it. */
#include "base/error.h"
#include "base/json.h"
#include "sim/streets/map.h"

#include <math.h>

/* Of the sphere of the Web Mercator projection, in metres. */
#define MERCATOR_RADIUS 6378137.0

typedef struct {
    ThrMap *map;
    gboolean mercator;
} Reader;

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItem(object, key) : NULL;
}

static gboolean has_type(const cJSON *object, const char *type)
{
    const char *own = cJSON_GetStringValue(member(object, "type"));
    return own && g_ascii_strcasecmp(own, type) == 0;
}

static gboolean read_numbers(Reader *reader, const cJSON *first, ThrMapPoint *point)
{
    if (!first || !first->next || !thr_json_number(first, &point->x) ||
        !thr_json_number(first->next, &point->y) || !isfinite(point->x + point->y))
        return FALSE;
    if (reader->mercator)
        *point = (ThrMapPoint){point->x / MERCATOR_RADIUS * 180 / G_PI,
                               atan(sinh(point->y / MERCATOR_RADIUS)) * 180 / G_PI};
    reader->map->in_metres |= fabs(point->x) > 360 || fabs(point->y) > 90;
    return TRUE;
}

static gboolean read_polygon(Reader *reader, const cJSON *rings, ThrMapFeature *feature)
{
    if (!cJSON_IsArray(rings))
        return FALSE;
    for (const cJSON *ring = rings->child; ring; ring = ring->next) {
        g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ThrMapPoint));
        if (!cJSON_IsArray(ring))
            return FALSE;
        for (const cJSON *position = ring->child; position; position = position->next) {
            ThrMapPoint point;
            if (!read_numbers(reader, position->child, &point))
                return FALSE;
            g_array_append_val(points, point);
        }
        thr_map_add_ring(feature, points, ring != rings->child);
    }
    return TRUE;
}

/* Lines are ignored. */
static gboolean read_geometry(Reader *reader, const cJSON *geometry, GHashTable *osm_tags)
{
    const cJSON *coordinates = member(geometry, "coordinates");
    const cJSON *part = NULL;
    gboolean good = TRUE;
    if (has_type(geometry, "Point"))
        return coordinates && read_numbers(reader, coordinates->child,
                                           &thr_map_add_feature(reader->map, osm_tags)->at);
    if (has_type(geometry, "Polygon"))
        return read_polygon(reader, coordinates, thr_map_add_feature(reader->map, osm_tags));
    if (has_type(geometry, "MultiPolygon")) {
        cJSON_ArrayForEach (part, coordinates)
            good &= read_polygon(reader, part, thr_map_add_feature(reader->map, osm_tags));
    }
    cJSON_ArrayForEach (part, member(geometry, "geometries"))
        good &= read_geometry(reader, part, osm_tags);
    return good;
}

static void read_tags(const cJSON *properties, GHashTable *osm_tags)
{
    for (const cJSON *item = cJSON_IsObject(properties) ? properties->child : NULL; item;
         item = item->next) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        const char *value = cJSON_GetStringValue(item);
        if (cJSON_IsNumber(item))
            value = g_ascii_formatd(number, sizeof number, "%g", item->valuedouble);
        if (cJSON_IsBool(item))
            value = cJSON_IsTrue(item) ? "yes" : "no";
        if (value && *value)
            g_hash_table_insert(osm_tags, g_ascii_strdown(item->string, -1), g_strdup(value));
    }
}

static gboolean read_feature(Reader *reader, const cJSON *feature)
{
    g_autoptr(GHashTable) osm_tags = thr_map_tags_new();
    const cJSON *properties = member(feature, "properties");
    read_tags(properties, osm_tags);
    read_tags(member(properties, "tags"), osm_tags);
    const cJSON *geometry = member(feature, "geometry");
    return read_geometry(reader, geometry ? geometry : feature, osm_tags);
}

static void read_header(Reader *reader, const cJSON *root)
{
    const char *system =
        cJSON_GetStringValue(member(member(member(root, "crs"), "properties"), "name"));
    reader->mercator =
        system && (g_str_has_suffix(system, ":3857") || g_str_has_suffix(system, ":900913"));

    const cJSON *box = member(root, "bbox");
    int size = cJSON_GetArraySize(box);
    ThrMapPoint low, high;
    if ((size == 4 || size == 6) && read_numbers(reader, box->child, &low) &&
        read_numbers(reader, cJSON_GetArrayItem(box, size / 2), &high)) {
        /* West of the east edge, even across the 180th meridian. */
        high.x += high.x < low.x && !reader->map->in_metres ? 360 : 0;
        thr_map_widen(reader->map, low);
        thr_map_widen(reader->map, high);
    }

    static const char *const keys[] = {"copyright", "attribution", "credit", "license"};
    g_autoptr(GString) credit = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
        const char *text = cJSON_GetStringValue(member(root, keys[i]));
        if (text)
            g_string_append_printf(credit, credit->len ? " %s" : "%s", text);
    }
    reader->map->credit = credit->len ? g_strdup(credit->str) : NULL;
}

ThrMap *thr_map_read_geojson(const char *text, const char *file, GError **error)
{
    g_autoptr(cJSON) root = thr_json_parse(text, file, error);
    if (!root)
        return NULL;
    const cJSON *features = member(root, "features");
    if (!features && !member(root, "type")) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: has no \"type\" or \"features\"; export the map as GeoJSON"), file);
        return NULL;
    }
    g_autoptr(ThrMap) map = thr_map_new();
    map->may_be_unlabelled = TRUE;
    Reader reader = {map};
    read_header(&reader, root);
    guint index = 0;
    for (const cJSON *feature = features ? features->child : root; feature;
         feature = feature->next) {
        if (!read_feature(&reader, feature)) {
            thr_fail(error, THR_ERROR_INPUT,
                     _("%s: features[%u]: the coordinates do not fit the type; give each point as "
                       "[longitude, latitude]"),
                     file, index);
            return NULL;
        }
        index++;
    }
    return g_steal_pointer(&map);
}
