/* Reads GeoJSON (RFC 7946), and the projected coordinates that GIS programs still write in it. */
#include "base/error.h"
#include "sim/streets/read/crs.h"
#include "sim/streets/read/read.h"

#include <math.h>

/* Of the sphere of the Web Mercator projection, in metres. */
#define MERCATOR_RADIUS 6378137.0

typedef struct {
    ThrStreetMap *map;
    ThrCrs crs;
    GHashTable *osm_tags; /* of the feature being read */
    guint points;         /* that it has had so far */
} Reader;

static gboolean has_type(const cJSON *object, const char *type)
{
    const char *own = cJSON_GetStringValue(thr_map_member(object, "type"));
    return own && g_ascii_strcasecmp(own, type) == 0;
}

static gboolean read_numbers(Reader *reader, const cJSON *first, ThrMapPoint *point)
{
    if (!first || !first->next || !thr_json_number(first, &point->x) ||
        !thr_json_number(first->next, &point->y))
        return FALSE;
    *point = (ThrMapPoint){point->x * reader->crs.unit, point->y * reader->crs.unit};
    if (reader->crs.kind == THR_CRS_WEB_MERCATOR)
        *point = (ThrMapPoint){point->x / MERCATOR_RADIUS * 180 / G_PI,
                               atan(sinh(point->y / MERCATOR_RADIUS)) * 180 / G_PI};
    reader->map->in_metres |= fabs(point->x) > 360 || fabs(point->y) > 90;
    reader->points++;
    return isfinite(point->x + point->y);
}

/* NULL if they are no list of positions. */
static GArray *read_positions(Reader *reader, const cJSON *positions)
{
    if (!cJSON_IsArray(positions))
        return NULL;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ThrMapPoint));
    for (const cJSON *position = positions->child; position; position = position->next) {
        ThrMapPoint point;
        if (!read_numbers(reader, position->child, &point))
            return NULL;
        g_array_append_val(points, point);
    }
    return g_steal_pointer(&points);
}

static gboolean read_point(Reader *reader, const cJSON *coordinates)
{
    ThrMapPoint at;
    if (!read_numbers(reader, coordinates->child, &at))
        return FALSE;
    thr_map_add_point(reader->map, reader->osm_tags, at);
    return TRUE;
}

static gboolean read_line(Reader *reader, const cJSON *coordinates)
{
    g_autoptr(GArray) points = read_positions(reader, coordinates);
    if (points)
        thr_map_add_line(thr_map_add_feature(reader->map, reader->osm_tags), points);
    return points != NULL;
}

static gboolean read_polygon(Reader *reader, const cJSON *rings)
{
    ThrMapFeature *feature = thr_map_add_feature(reader->map, reader->osm_tags);
    for (const cJSON *ring = rings->child; ring; ring = ring->next) {
        g_autoptr(GArray) points = read_positions(reader, ring);
        if (!points)
            return FALSE;
        thr_map_add_ring(feature, points, ring != rings->child);
    }
    return cJSON_IsArray(rings);
}

static gboolean is_empty(const cJSON *coordinates)
{
    return !coordinates || cJSON_IsNull(coordinates) ||
           (cJSON_IsArray(coordinates) && !coordinates->child);
}

static gboolean read_geometry(Reader *reader, const cJSON *geometry)
{
    static const struct {
        const char *single, *multiple;
        gboolean (*read)(Reader *reader, const cJSON *coordinates);
    } types[] = {
        {"Point", "MultiPoint", read_point},
        {"LineString", "MultiLineString", read_line},
        {"Polygon", "MultiPolygon", read_polygon},
    };
    const cJSON *coordinates = thr_map_member(geometry, "coordinates");
    const cJSON *part = NULL;
    gboolean good = TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(types) && !is_empty(coordinates); i++) {
        if (has_type(geometry, types[i].single))
            return types[i].read(reader, coordinates);
        if (!has_type(geometry, types[i].multiple))
            continue;
        cJSON_ArrayForEach (part, coordinates)
            good &= is_empty(part) || types[i].read(reader, part);
    }
    cJSON_ArrayForEach (part, thr_map_member(geometry, "geometries"))
        good &= read_geometry(reader, part);
    return good;
}

/* One that cannot be read leaves the map as it was. */
static gboolean read_feature(Reader *reader, const cJSON *feature)
{
    g_autoptr(GHashTable) osm_tags = thr_map_tags_new();
    const cJSON *properties = thr_map_member(feature, "properties");
    thr_map_read_tags(properties, osm_tags);
    thr_map_read_tags(thr_map_member(properties, "tags"), osm_tags);
    reader->osm_tags = osm_tags;
    reader->points = 0;
    guint count = reader->map->features->len;
    gboolean in_metres = reader->map->in_metres;
    const cJSON *geometry = thr_map_member(feature, "geometry");
    if (read_geometry(reader, geometry ? geometry : feature))
        return TRUE;
    g_array_set_size(reader->map->features, count);
    reader->map->in_metres = in_metres;
    return FALSE;
}

/* The name in a `crs` of the 2008 specification, or the code in one of its drafts. */
static char *crs_name(const cJSON *root)
{
    const cJSON *crs = thr_map_member(root, "crs");
    g_autoptr(GHashTable) properties = thr_map_tags_new();
    thr_map_read_tags(thr_map_member(crs, "properties"), properties);
    const char *name =
        cJSON_IsString(crs) ? crs->valuestring : g_hash_table_lookup(properties, "name");
    return g_strdup(name ? name : g_hash_table_lookup(properties, "code"));
}

static void read_header(Reader *reader, const cJSON *root)
{
    const cJSON *box = thr_map_member(root, "bbox");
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
        const char *text = cJSON_GetStringValue(thr_map_member(root, keys[i]));
        if (text)
            g_string_append_printf(credit, credit->len ? " %s" : "%s", text);
    }
    reader->map->credit = credit->len ? g_strdup(credit->str) : NULL;
}

static gboolean read_features(Reader *reader, const cJSON *first, const char *file,
                              ThrReport *report, GError **error)
{
    guint index = 0, left_out = 0, first_left_out = 0, first_broken = G_MAXUINT;
    for (const cJSON *feature = first; feature; feature = feature->next, index++) {
        gboolean good = read_feature(reader, feature);
        if (!good)
            first_broken = MIN(first_broken, index);
        if ((!good || reader->points == 0) && left_out++ == 0)
            first_left_out = index;
    }
    if (left_out == index && first_broken < index)
        return thr_fail(
            error, THR_ERROR_INPUT,
            _("%s: features[%u]: the coordinates do not fit the type; give each point as "
              "[longitude, latitude]"),
            file, first_broken);
    if (left_out > 0)
        thr_report_add(
            report, THR_WARNING, NULL,
            g_dngettext(
                GETTEXT_PACKAGE, "%s: %u feature is empty or broken and was left out: features[%u]",
                "%s: %u features are empty or broken and were left out, from features[%u] on",
                left_out),
            file, left_out, first_left_out);
    return TRUE;
}

static void report_unit(const Reader *reader, const char *name, const char *file, ThrReport *report)
{
    g_autofree char *shown = name ? g_strescape(name, NULL) : NULL;
    if (reader->crs.kind == THR_CRS_PROJECTED && reader->crs.unit != 1)
        thr_report_add(report, THR_NOTE, NULL,
                       _("A unit of the map's coordinates is %.7g m; heights and widths are taken "
                         "as metres unless they name a unit"),
                       reader->crs.unit);
    else if (reader->crs.kind == THR_CRS_UNKNOWN && name && reader->map->in_metres)
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: the unit of \"%.60s\" is not known, and was taken as metres; install "
                         "PROJ, or import the map with --unit"),
                       file, shown);
    else if (reader->crs.kind != THR_CRS_PROJECTED && reader->map->in_metres)
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: the coordinates are not degrees, and were taken as metres; if they "
                         "are not, import the map with --unit"),
                       file);
}

ThrStreetMap *thr_map_read_geojson(const cJSON *root, double unit, const char *file,
                                   ThrReport *report, GError **error)
{
    const cJSON *features = thr_map_member(root, "features");
    if (!features && !thr_map_member(root, "type")) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: has no \"type\", \"features\" or \"elements\"; export the map as GeoJSON"),
                 file);
        return NULL;
    }
    g_autoptr(ThrStreetMap) map = thr_map_new();
    g_autofree char *name = crs_name(root);
    Reader reader = {.map = map, .crs = {THR_CRS_UNKNOWN, 1}};
    if (unit > 0)
        reader.crs = (ThrCrs){THR_CRS_PROJECTED, unit};
    else if (name)
        reader.crs = thr_crs_find(name);
    map->may_be_unlabelled = TRUE;
    map->in_metres = reader.crs.kind == THR_CRS_PROJECTED;
    read_header(&reader, root);
    if (!read_features(&reader, features ? features->child : root, file, report, error))
        return NULL;
    report_unit(&reader, name, file, report);
    return g_steal_pointer(&map);
}
