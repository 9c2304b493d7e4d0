#include "sim/streets/streets.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/scene/scene-limits.h"
#include "sim/streets/osm-tags.h"
#include "sim/streets/paving.h"
#include "sim/streets/read/read.h"

#define MAX_COSTED_AREA 250000 /* square metres: a field's cells, at THR_MAX_SURFACE_CELL */
#define DURATION 60            /* seconds: long enough to walk a block */

typedef struct {
    cJSON *buildings, *areas;
    GHashTable *names; /* to the number of times each has been used */
    guint guessed_heights;
} Writer;

gboolean thr_streets_is_map(const char *file)
{
    return g_regex_match_simple("\\.(pbf|(osm|geojson)(\\.(gz|bz2|xz|zst))?)$", file,
                                G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* To the centimetre, which is as fine as OpenStreetMap is. */
static double rounded(double metres)
{
    return round(100 * metres) / 100 + 0.0;
}

static cJSON *point_json(vec2s point)
{
    return cJSON_CreateDoubleArray((double[]){rounded(point.x), rounded(point.y)}, 2);
}

static void add_points(cJSON *object, const char *key, ThrPoints points)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (guint i = 0; i < points.count; i++)
        cJSON_AddItemToArray(list, point_json(points.items[i]));
}

static cJSON *add_object(cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}

/* Groups go to places by name, so a second "Bakery" becomes "Bakery 2". */
static void add_name(Writer *writer, cJSON *object, const char *wanted)
{
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(writer->names, wanted));
    char *name = g_strdup(wanted);
    while (g_hash_table_contains(writer->names, name)) {
        g_free(name);
        name = g_strdup_printf("%s %u", wanted, ++number);
    }
    cJSON_AddStringToObject(object, "name", name);
    g_hash_table_insert(writer->names, name, GUINT_TO_POINTER(1));
    g_hash_table_insert(writer->names, g_strdup(wanted), GUINT_TO_POINTER(MAX(number, 1)));
}

static void add_polygon(cJSON *object, const char *holes_key, const GPtrArray *polygon)
{
    add_points(object, "outline", thr_line_points(polygon->pdata[0]));
    cJSON *holes = polygon->len > 1 ? cJSON_AddArrayToObject(object, holes_key) : NULL;
    for (guint i = 1; i < polygon->len; i++)
        add_points(add_object(holes), "outline", thr_line_points(polygon->pdata[i]));
}

/* On one line; empty if it has none. */
static char *name_of(GHashTable *osm_tags)
{
    const char *label = osm_tags ? g_hash_table_lookup(osm_tags, "name") : NULL;
    return g_strstrip(g_strdelimit(g_strdup(label ? label : ""), "\t\n\r", ' '));
}

static void add_plot(Writer *writer, const ThrPlot *plot)
{
    gboolean is_building = plot->kind == THR_PLOT_BUILDING;
    cJSON *object = add_object(is_building ? writer->buildings : writer->areas);
    g_autofree char *name = name_of(plot->osm_tags);
    add_name(writer, object, *name ? name : is_building ? "building" : "park");
    add_polygon(object, "courtyards", plot->polygon);
    guint bits = is_building && !thr_plot_stands_on_ground(plot) ? 0 : plot->tags;
    cJSON *tags = bits ? cJSON_AddArrayToObject(object, "tags") : NULL;
    for (guint i = 0; i < THR_STREET_TAGS; i++) {
        if (bits & 1U << i)
            cJSON_AddItemToArray(tags, cJSON_CreateString(thr_street_tags[i]));
    }
    if (!is_building)
        return;
    cJSON_AddNumberToObject(object, "height", rounded(plot->height));
    if (plot->min_height > 0)
        cJSON_AddNumberToObject(object, "min_height", rounded(plot->min_height));
    if (plot->whole > 0)
        cJSON_AddStringToObject(object, "facade", thr_facades[1 + plot->whole % THR_FACADES]);
    writer->guessed_heights += plot->is_guessed;
    if (!isnan(plot->door.x))
        cJSON_AddItemToObject(object, "door", point_json(plot->door));
}

static void add_surface(cJSON *surfaces, const ThrPaved *surface)
{
    cJSON *object = add_object(surfaces);
    g_autofree char *name = name_of(surface->osm_tags);
    if (*name)
        cJSON_AddStringToObject(object, "name", name);
    cJSON_AddStringToObject(object, "kind", thr_surface_kinds[thr_layer_kind(surface->layer)]);
    if (surface->layer == THR_LAYER_PLANTING)
        cJSON_AddStringToObject(object, "access", "closed");
    if (surface->is_unmarked)
        cJSON_AddFalseToObject(object, "marked");
    if (surface->polygon) {
        add_polygon(object, "holes", surface->polygon);
        return;
    }
    cJSON_AddNumberToObject(object, "width", rounded(surface->width));
    add_points(object, "points", thr_line_points(surface->line));
}

static void report_buildings(const ThrStreetMap *map, const Writer *writer, const char *file,
                             ThrReport *report)
{
    if (!writer->buildings->child)
        thr_report_add(report, THR_WARNING, NULL, _("%s: has no buildings within its bounds"),
                       file);
    else if (thr_plots_are_unlabelled(map))
        thr_report_add(report, THR_NOTE, NULL,
                       _("No polygon has a \"building\" property, so all were taken as buildings"));
    guint partial = 0;
    for (guint i = 0; i < map->features->len; i++) {
        const ThrMapFeature *feature = thr_map_feature(map, i);
        partial += thr_plots_is_built(feature) && !feature->is_point &&
                   (feature->is_partial || feature->rings->len == 0);
    }
    if (partial > 0)
        thr_report_add(
            report, THR_WARNING, NULL,
            g_dngettext(
                GETTEXT_PACKAGE,
                "%s: %u building's outline is incomplete and was left out; export a larger area",
                "%s: %u buildings' outlines are incomplete and were left out; export a larger area",
                partial),
            file, partial);
    if (writer->guessed_heights > 0)
        thr_report_add(
            report, THR_NOTE, NULL,
            g_dngettext(GETTEXT_PACKAGE,
                        "%u building has no height in the map, and got one by its kind",
                        "%u buildings have no height in the map, and got one by their kind",
                        writer->guessed_heights),
            writer->guessed_heights);
}

static void report_paving(const ThrPaving *paving, const char *file, ThrReport *report)
{
    const struct {
        guint count;
        const char *format;
    } notes[] = {
        {paving->guessed_widths,
         _("Roads without a width, which got one by their lanes or kind: %u")},
        {paving->guessed_crossings, _("Unmarked crossings added where the map has none near: %u")},
        {paving->guessed_waters,
         _("Waters closed along the bounds, as the map has only their near shores: %u")},
        {paving->other_levels,
         _("Tunnels, viaducts and others left out for being off the ground: %u")},
        {paving->partial_areas, _("Greens and squares left out for an incomplete outline: %u")},
    };
    for (guint i = 0; i < G_N_ELEMENTS(notes); i++) {
        if (notes[i].count > 0)
            thr_report_add(report, THR_NOTE, NULL, notes[i].format, notes[i].count);
    }
    if (paving->has_lost_water)
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: a water's outline is incomplete, so people can walk on it; export a "
                         "larger area, or draw the water"),
                       file);
}

static cJSON *new_document(const char *file, const char *credit)
{
    g_autofree char *base = g_filename_display_basename(file);
    g_autoptr(GRegex) extensions =
        g_regex_new("(?<=.)(\\.osm|\\.geojson)?\\.[^.]*$", G_REGEX_CASELESS, 0, NULL);
    g_autofree char *name = g_regex_replace_literal(extensions, base, -1, 0, "", 0, NULL);
    cJSON *document = cJSON_CreateObject();
    cJSON_AddNumberToObject(document, "throng", THR_SCENE_FORMAT);
    cJSON_AddStringToObject(document, "name", name);
    if (credit)
        cJSON_AddStringToObject(document, "credit", credit);
    cJSON_AddNumberToObject(document, "duration", DURATION);
    return document;
}

cJSON *thr_streets_import(const char *file, ThrReport *report, GError **error)
{
    return thr_streets_import_in_unit(file, 0, report, error);
}

cJSON *thr_streets_import_in_unit(const char *file, double unit, ThrReport *report, GError **error)
{
    g_autoptr(ThrStreetMap) map = thr_map_read(file, unit, report, error);
    g_autoptr(ThrProjection) projection =
        map ? thr_projection_new(map, thr_plots_is_built, file, error) : NULL;
    if (!projection)
        return NULL;
    g_autoptr(GArray) plots = thr_plots_new(map, projection);
    g_autoptr(ThrPaving) paving = thr_paving_new(map, projection, plots);

    cJSON *document = new_document(file, map->credit);
    vec2s far = projection->corner;
    vec2s corners[] = {{{-far.x, -far.y}}, {{far.x, -far.y}}, far, {{-far.x, far.y}}};
    ThrPoints edge = {corners, G_N_ELEMENTS(corners)};
    add_points(cJSON_AddObjectToObject(document, "ground"), "outline", edge);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Writer writer = {.buildings = cJSON_AddArrayToObject(document, "buildings"), .names = names};
    writer.areas = cJSON_AddArrayToObject(document, "areas");
    cJSON *everywhere = add_object(writer.areas);
    add_name(&writer, everywhere, THR_STREETS_AREA);
    add_points(everywhere, "outline", edge);
    for (guint i = 0; i < plots->len; i++)
        add_plot(&writer, &g_array_index(plots, ThrPlot, i));
    cJSON *surfaces =
        paving->surfaces->len > 0 ? cJSON_AddArrayToObject(document, "surfaces") : NULL;
    for (guint i = 0; i < paving->surfaces->len; i++)
        add_surface(surfaces, paving->surfaces->pdata[i]);
    report_buildings(map, &writer, file, report);
    report_paving(paving, file, report);
    if (surfaces && 4 * far.x * far.y > MAX_COSTED_AREA)
        thr_report_add(report, THR_NOTE, NULL,
                       _("People who are spread over more than about 500 by 500 m keep off roads "
                         "and water, but cut across lawns and lanes"));
    return document;
}

void thr_streets_populate(cJSON *document, guint count)
{
    cJSON *group = add_object(cJSON_AddArrayToObject(document, "groups"));
    cJSON_AddStringToObject(group, "name", "people");
    cJSON_AddNumberToObject(group, "count", count);
    cJSON_AddStringToObject(group, "from", THR_STREETS_AREA);
    cJSON_AddTrueToObject(group, "wander");
}
