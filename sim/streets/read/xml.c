/* Reads OpenStreetMap's XML, as the web site, JOSM, Osmosis and Overpass write it. */
#include "base/error.h"
#include "sim/streets/read/elements.h"
#include "sim/streets/read/read.h"

#include <math.h>

typedef struct {
    ThrOsmElements *elements;
    ThrOsmElement *open;        /* the one being read, unless it is deleted */
    ThrOsmElement *open_member; /* a way that Overpass has written inside its relation */
    gboolean began;
} Reader;

typedef struct {
    const char **names, **values;
} Attributes;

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
        thr_map_widen(reader->elements->map, low);
        thr_map_widen(reader->elements->map, high);
    }
}

static void open_element(Reader *reader, ThrOsmKind kind, Attributes attributes, GError **error)
{
    reader->open = reader->open_member = NULL;
    if (g_str_equal(attribute(attributes, "action"), "delete") ||
        g_str_equal(attribute(attributes, "visible"), "false"))
        return;
    reader->open = thr_osm_add(reader->elements, kind, id_of(attributes, "id"));
    if (kind == THR_OSM_NODE)
        read_point(attributes, "lon", "lat", &reader->open->at, error);
}

static void read_node_of_way(Reader *reader, Attributes attributes, GError **error)
{
    ThrOsmElement *way = reader->open->kind == THR_OSM_WAY ? reader->open : reader->open_member;
    ThrMapPoint at = {NAN, NAN};
    if (way && (!*attribute(attributes, "lat") || read_point(attributes, "lon", "lat", &at, error)))
        thr_osm_add_node_of_way(reader->elements, way, id_of(attributes, "ref"), at);
}

static void read_member(Reader *reader, Attributes attributes)
{
    reader->open_member = NULL;
    if (reader->open->kind == THR_OSM_RELATION && g_str_equal(attribute(attributes, "type"), "way"))
        reader->open_member =
            thr_osm_add_way_of_relation(reader->elements, reader->open, id_of(attributes, "ref"),
                                        attribute(attributes, "role"));
}

static void read_part(Reader *reader, const char *name, Attributes attributes, GError **error)
{
    if (g_str_equal(name, "nd")) {
        read_node_of_way(reader, attributes, error);
    } else if (g_str_equal(name, "member")) {
        read_member(reader, attributes);
    } else if (g_str_equal(name, "tag")) {
        g_hash_table_insert(thr_osm_tags_of(reader->open), g_strdup(attribute(attributes, "k")),
                            g_strdup(attribute(attributes, "v")));
    }
}

static void start(GMarkupParseContext *context, const char *name, const char **names,
                  const char **values, gpointer data, GError **error)
{
    Reader *reader = data;
    Attributes attributes = {names, values};
    if (!reader->began) {
        reader->began = TRUE;
        if (!g_str_equal(name, "osm"))
            thr_fail(error, THR_ERROR_INPUT, _("it begins with <%.40s>, not <osm>"), name);
        else if (*attribute(attributes, "copyright"))
            reader->elements->map->credit = g_strchomp(g_strjoin(
                " ", "©", attribute(attributes, "copyright"), attribute(attributes, "attribution"),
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
    for (ThrOsmKind kind = 0; kind < THR_OSM_KINDS; kind++) {
        if (g_str_equal(name, thr_osm_kinds[kind]))
            open_element(reader, kind, attributes, error);
    }
}

ThrStreetMap *thr_map_read_xml(const char *text, const char *file, GError **error)
{
    static const GMarkupParser parser = {.start_element = start};
    g_autoptr(ThrOsmElements) elements = thr_osm_elements_new();
    Reader reader = {.elements = elements};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reader, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_markup_parse_context_parse(context, text, -1, &cause) &&
        g_markup_parse_context_end_parse(context, &cause))
        return thr_osm_assemble(elements);
    int line = 0;
    g_markup_parse_context_get_position(context, &line, NULL);
    thr_fail(error, THR_ERROR_INPUT,
             _("%s: line %d: %s; export the map again as OpenStreetMap XML"), file, line,
             cause->domain == THR_ERROR ? cause->message : _("the XML is broken or cut short"));
    return NULL;
}
