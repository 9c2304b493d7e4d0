/* Reads OpenStreetMap's XML, as the web site, JOSM, Osmosis and Overpass write it. */
#include "base/error.h"
#include "sim/streets/map.h"

#include <math.h>

#define CREDIT "© OpenStreetMap contributors, under the Open Database License"

typedef enum {
    NODE,
    WAY,
    RELATION,
    KINDS
} Kind;

/* A way's node or a relation's way. */
typedef struct {
    gint64 id;
    ThrMapPoint at; /* of a node whose position Overpass has written beside it; else NAN */
    gboolean is_inner;
} Member;

typedef struct {
    gint64 id;
    Kind kind;
    ThrMapPoint at;
    GArray *members;      /* NULL for a node */
    GHashTable *osm_tags; /* NULL while it has none */
} Element;

typedef struct {
    ThrMap *map;
    GPtrArray *elements;      /* in the file's order */
    GHashTable *by_id[KINDS]; /* to the same elements */
    Element *open;            /* the one being read, unless it is deleted */
    Element *open_member;     /* a way that Overpass has written inside its relation */
    gboolean began;
} Reader;

typedef struct {
    const char **names, **values;
} Attributes;

static void free_element(gpointer data)
{
    Element *element = data;
    g_clear_pointer(&element->members, g_array_unref);
    g_clear_pointer(&element->osm_tags, g_hash_table_unref);
    g_free(element);
}

static const char *attribute(Attributes attributes, const char *name)
{
    for (int i = 0; attributes.names[i]; i++) {
        if (g_str_equal(attributes.names[i], name))
            return attributes.values[i];
    }
    return "";
}

static gint64 id_of(Attributes attributes, const char *name)
{
    return g_ascii_strtoll(attribute(attributes, name), NULL, 10);
}

static gboolean read_degrees(const char *text, const char *name, double limit, double *degrees,
                             GError **error)
{
    char *end = NULL;
    *degrees = g_ascii_strtod(text, &end);
    if (end == text || end[strspn(end, " ")] || !(fabs(*degrees) <= limit))
        return thr_fail(error, THR_ERROR_INPUT, _("%s is \"%.40s\", not degrees from -%g to %g"),
                        name, text, limit, limit);
    return TRUE;
}

static gboolean read_point(Attributes attributes, const char *longitude, const char *latitude,
                           ThrMapPoint *point, GError **error)
{
    return read_degrees(attribute(attributes, longitude), longitude, 180, &point->x, error) &&
           read_degrees(attribute(attributes, latitude), latitude, 90, &point->y, error);
}

static void read_bounds(Reader *reader, Attributes attributes, GError **error)
{
    /* Osmosis writes all four in one attribute. */
    g_auto(GStrv) box = g_strsplit(attribute(attributes, "box"), ",", 5);
    if (g_strv_length(box) == 4) {
        static const char *names[] = {"minlat", "minlon", "maxlat", "maxlon", NULL};
        attributes = (Attributes){names, (const char **)box};
    }
    ThrMapPoint low, high;
    if (read_point(attributes, "minlon", "minlat", &low, error) &&
        read_point(attributes, "maxlon", "maxlat", &high, error)) {
        thr_map_widen(reader->map, low);
        thr_map_widen(reader->map, high);
    }
}

static Element *add_element(Reader *reader, Kind kind, gint64 id)
{
    Element *element = g_new(Element, 1);
    *element = (Element){.id = id, .kind = kind};
    if (kind != NODE)
        element->members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_ptr_array_add(reader->elements, element);
    return element;
}

static void open_element(Reader *reader, Kind kind, Attributes attributes, GError **error)
{
    reader->open = reader->open_member = NULL;
    if (g_str_equal(attribute(attributes, "action"), "delete") ||
        g_str_equal(attribute(attributes, "visible"), "false"))
        return;
    reader->open = add_element(reader, kind, id_of(attributes, "id"));
    g_hash_table_replace(reader->by_id[kind], &reader->open->id, reader->open);
    if (kind == NODE)
        read_point(attributes, "lon", "lat", &reader->open->at, error);
}

static void read_node_of_way(Reader *reader, Attributes attributes, GError **error)
{
    Element *way = reader->open->kind == WAY ? reader->open : reader->open_member;
    Member node = {id_of(attributes, "ref"), {NAN, NAN}};
    if (!way ||
        (*attribute(attributes, "lat") && !read_point(attributes, "lon", "lat", &node.at, error)))
        return;
    g_array_append_val(way->members, node);
    if (!g_hash_table_contains(reader->by_id[WAY], &way->id))
        g_hash_table_insert(reader->by_id[WAY], &way->id, way);
}

static void read_member(Reader *reader, Attributes attributes)
{
    const char *role = attribute(attributes, "role");
    Member way = {id_of(attributes, "ref"), .is_inner = g_str_equal(role, "inner")};
    reader->open_member = NULL;
    if (reader->open->kind != RELATION || !g_str_equal(attribute(attributes, "type"), "way") ||
        !(way.is_inner || !*role || g_str_equal(role, "outer")))
        return;
    g_array_append_val(reader->open->members, way);
    reader->open_member = add_element(reader, WAY, way.id);
}

static void read_part(Reader *reader, const char *name, Attributes attributes, GError **error)
{
    if (g_str_equal(name, "nd")) {
        read_node_of_way(reader, attributes, error);
    } else if (g_str_equal(name, "member")) {
        read_member(reader, attributes);
    } else if (g_str_equal(name, "tag")) {
        if (!reader->open->osm_tags)
            reader->open->osm_tags = thr_map_tags_new();
        g_hash_table_insert(reader->open->osm_tags, g_strdup(attribute(attributes, "k")),
                            g_strdup(attribute(attributes, "v")));
    }
}

static void start(GMarkupParseContext *context, const char *name, const char **names,
                  const char **values, gpointer data, GError **error)
{
    static const char *const kinds[KINDS] = {"node", "way", "relation"};
    Reader *reader = data;
    Attributes attributes = {names, values};
    if (!reader->began) {
        reader->began = TRUE;
        if (!g_str_equal(name, "osm"))
            thr_fail(error, THR_ERROR_INPUT, _("it begins with <%.40s>, not <osm>"), name);
        else if (*attribute(attributes, "copyright"))
            reader->map->credit = g_strchomp(g_strjoin(" ", "©", attribute(attributes, "copyright"),
                                                       attribute(attributes, "attribution"),
                                                       attribute(attributes, "license"), NULL));
        return;
    }
    const GSList *parents = g_markup_parse_context_get_element_stack(context)->next;
    if (!parents) {
        thr_fail(error, THR_ERROR_INPUT, _("<%.40s> comes after the end of <osm>"), name);
        return;
    }
    if (parents->next) {
        if (reader->open)
            read_part(reader, name, attributes, error);
        return;
    }
    reader->open = NULL;
    if (g_str_equal(name, "bounds") || g_str_equal(name, "bound"))
        read_bounds(reader, attributes, error);
    for (Kind kind = 0; kind < KINDS; kind++) {
        if (g_str_equal(name, kinds[kind]))
            open_element(reader, kind, attributes, error);
    }
}

/* NULL when the file lacks the way, or any of its nodes. */
static GArray *points_of(const Reader *reader, const Element *way)
{
    if (!way || way->members->len < 2)
        return NULL;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ThrMapPoint));
    for (guint i = 0; i < way->members->len; i++) {
        const Member *member = &g_array_index(way->members, Member, i);
        const Element *node = g_hash_table_lookup(reader->by_id[NODE], &member->id);
        if (isnan(member->at.x) && !node)
            return NULL;
        g_array_append_vals(points, isnan(member->at.x) ? &node->at : &member->at, 1);
    }
    return g_steal_pointer(&points);
}

static gboolean ends_at(const GArray *line, const GArray *other, guint index)
{
    ThrMapPoint end = g_array_index(line, ThrMapPoint, line->len - 1);
    ThrMapPoint point = g_array_index(other, ThrMapPoint, index);
    return end.x == point.x && end.y == point.y;
}

/* Appends to `line` a way that starts or ends at its end, and removes that from `ways`. */
static gboolean extend_line(GArray *line, GPtrArray *ways)
{
    for (guint i = 0; i < ways->len; i++) {
        const GArray *way = ways->pdata[i];
        gboolean forwards = ends_at(line, way, 0);
        if (!forwards && !ends_at(line, way, way->len - 1))
            continue;
        for (guint k = 1; k < way->len; k++)
            g_array_append_val(line,
                               g_array_index(way, ThrMapPoint, forwards ? k : way->len - 1 - k));
        g_ptr_array_remove_index(ways, i);
        return TRUE;
    }
    return FALSE;
}

/* A relation's rings may each be made of several ways. Returns whether all of them closed. */
static gboolean join_rings(const Reader *reader, const Element *relation, gboolean inner,
                           ThrMapFeature *feature)
{
    g_autoptr(GPtrArray) ways = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    gboolean whole = TRUE;
    for (guint i = 0; i < relation->members->len; i++) {
        const Member *member = &g_array_index(relation->members, Member, i);
        if (member->is_inner != inner)
            continue;
        Element *way = g_hash_table_lookup(reader->by_id[WAY], &member->id);
        GArray *points = points_of(reader, way);
        whole &= points != NULL;
        if (points)
            g_ptr_array_add(ways, points);
        /* Some mappers tag the outer way too, which would fill the courtyards. */
        if (points && !inner && way->osm_tags &&
            g_hash_table_contains(relation->osm_tags, "building"))
            g_hash_table_remove(way->osm_tags, "building");
    }
    while (ways->len > 0) {
        g_autoptr(GArray) line = g_ptr_array_steal_index(ways, 0);
        while (!ends_at(line, line, 0) && extend_line(line, ways)) {
        }
        if (ends_at(line, line, 0))
            thr_map_add_ring(feature, line, inner);
        else
            whole = FALSE;
    }
    return whole;
}

static void add_relation(const Reader *reader, const Element *relation)
{
    if (g_strcmp0(g_hash_table_lookup(relation->osm_tags, "type"), "multipolygon") != 0)
        return;
    ThrMapFeature *feature = thr_map_add_feature(reader->map, relation->osm_tags);
    gboolean whole = join_rings(reader, relation, FALSE, feature);
    join_rings(reader, relation, TRUE, feature);
    reader->map->partial += !whole && g_hash_table_contains(relation->osm_tags, "building");
    if (feature->rings->len == 0)
        g_array_set_size(reader->map->features, reader->map->features->len - 1);
}

static void add_way(const Reader *reader, const Element *way)
{
    g_autoptr(GArray) points = points_of(reader, way);
    if (points && points->len > 3 && ends_at(points, points, 0))
        thr_map_add_ring(thr_map_add_feature(reader->map, way->osm_tags), points, FALSE);
    else
        reader->map->partial += g_hash_table_contains(way->osm_tags, "building");
}

static void add_features(const Reader *reader, Kind kind)
{
    for (guint i = 0; i < reader->elements->len; i++) {
        const Element *element = reader->elements->pdata[i];
        if (element->kind != kind || !element->osm_tags)
            continue;
        if (kind == RELATION)
            add_relation(reader, element);
        else if (kind == WAY)
            add_way(reader, element);
        else
            thr_map_add_feature(reader->map, element->osm_tags)->at = element->at;
    }
}

ThrMap *thr_map_read_osm(const char *text, const char *file, GError **error)
{
    static const GMarkupParser parser = {.start_element = start};
    g_autoptr(ThrMap) map = thr_map_new();
    g_autoptr(GPtrArray) elements = g_ptr_array_new_with_free_func(free_element);
    Reader reader = {.map = map, .elements = elements};
    for (Kind kind = 0; kind < KINDS; kind++)
        reader.by_id[kind] = g_hash_table_new(g_int64_hash, g_int64_equal);

    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reader, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_markup_parse_context_parse(context, text, -1, &cause) &&
        g_markup_parse_context_end_parse(context, &cause)) {
        add_features(&reader, RELATION);
        add_features(&reader, WAY);
        add_features(&reader, NODE);
    }
    for (Kind kind = 0; kind < KINDS; kind++)
        g_hash_table_unref(reader.by_id[kind]);
    if (cause) {
        int line = 0;
        g_markup_parse_context_get_position(context, &line, NULL);
        thr_fail(error, THR_ERROR_INPUT,
                 _("%s: line %d: %s; export the map again as OpenStreetMap XML"), file, line,
                 cause->domain == THR_ERROR ? cause->message : _("the XML is broken or cut short"));
        return NULL;
    }
    if (!map->credit)
        map->credit = g_strdup(CREDIT);
    return g_steal_pointer(&map);
}
