#include "sim/streets/streets.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/scene/scene-limits.h"
#include "sim/streets/osm-tags.h"
#include "sim/streets/plots.h"

#define MAX_MAP_BYTES (512U << 20)
#define DURATION 60 /* seconds: long enough to walk a block */

typedef struct {
    cJSON *buildings, *areas;
    GHashTable *names; /* to the number of times each has been used */
    guint guessed_heights;
} Writer;

gboolean thr_streets_is_map(const char *file)
{
    return thr_path_has_extension(file, ".osm") || thr_path_has_extension(file, ".geojson");
}

/* The format is detected from the text, since downloads come with any name. */
static ThrMap *read_map(const char *file, ThrReport *report, GError **error)
{
    static const char *const packed[] = {".pbf", ".bz2", ".gz", ".zip", ".o5m"};
    for (guint i = 0; i < G_N_ELEMENTS(packed); i++) {
        if (thr_path_has_extension(file, packed[i])) {
            thr_fail(error, THR_ERROR_INPUT,
                     _("%s: is compressed; unpack it, or convert it to .osm with \"osmium cat\""),
                     file);
            return NULL;
        }
    }
    g_autofree char *text = thr_text_read(file, MAX_MAP_BYTES, report, error);
    if (!text)
        return NULL;
    char first = text[strspn(text, " \t\n")];
    if (first == '<')
        return thr_map_read_osm(text, file, error);
    if (first == '{' || first == '/')
        return thr_map_read_geojson(text, file, error);
    thr_fail(error, THR_ERROR_INPUT,
             _("%s: is no map; give OpenStreetMap XML (.osm) or GeoJSON (.geojson)"), file);
    return NULL;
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

static void add_outline(cJSON *object, const vec2s *points, guint count)
{
    cJSON *outline = cJSON_AddArrayToObject(object, "outline");
    for (guint i = 0; i < count; i++)
        cJSON_AddItemToArray(outline, point_json(points[i]));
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

static void add_plot(Writer *writer, const ThrPlot *plot)
{
    cJSON *object = add_object(plot->is_building ? writer->buildings : writer->areas);
    const char *label = g_hash_table_lookup(plot->osm_tags, "name");
    g_autofree char *name = g_strstrip(g_strdelimit(g_strdup(label ? label : ""), "\t\n\r", ' '));
    add_name(writer, object, *name ? name : plot->is_building ? "building" : "park");
    cJSON *courtyards = plot->rings->len > 1 ? cJSON_AddArrayToObject(object, "courtyards") : NULL;
    for (guint i = 0; i < plot->rings->len; i++) {
        const GArray *ring = plot->rings->pdata[i];
        add_outline(i == 0 ? object : add_object(courtyards), (const vec2s *)ring->data, ring->len);
    }
    cJSON *tags = plot->tags ? cJSON_AddArrayToObject(object, "tags") : NULL;
    for (guint i = 0; i < THR_STREET_TAGS; i++) {
        if (plot->tags & 1U << i)
            cJSON_AddItemToArray(tags, cJSON_CreateString(thr_street_tags[i]));
    }
    if (!plot->is_building)
        return;
    gboolean guessed = FALSE;
    cJSON_AddNumberToObject(object, "height", rounded(thr_osm_height(plot->osm_tags, &guessed)));
    writer->guessed_heights += guessed;
    if (!isnan(plot->door.x))
        cJSON_AddItemToObject(object, "door", point_json(plot->door));
}

static void report_findings(const ThrMap *map, const ThrPlots *plots, const Writer *writer,
                            const char *file, ThrReport *report)
{
    if (map->in_metres)
        thr_report_add(report, THR_WARNING, NULL,
                       _("%s: the coordinates are not degrees, and were taken as metres; if they "
                         "are not, export it in WGS 84"),
                       file);
    if (!writer->buildings->child)
        thr_report_add(report, THR_WARNING, NULL, _("%s: has no buildings within its bounds"),
                       file);
    else if (plots->unlabelled)
        thr_report_add(report, THR_NOTE, NULL,
                       _("No polygon has a \"building\" property, so all were taken as buildings"));
    if (map->partial > 0)
        thr_report_add(
            report, THR_WARNING, NULL,
            g_dngettext(
                GETTEXT_PACKAGE,
                "%s: %u building's outline is incomplete and was left out; export a larger area",
                "%s: %u buildings' outlines are incomplete and were left out; export a larger area",
                map->partial),
            file, map->partial);
    if (writer->guessed_heights > 0)
        thr_report_add(
            report, THR_NOTE, NULL,
            g_dngettext(GETTEXT_PACKAGE,
                        "%u building has no height in the map, and got one by its kind",
                        "%u buildings have no height in the map, and got one by their kind",
                        writer->guessed_heights),
            writer->guessed_heights);
}

static cJSON *new_document(const char *file, const char *credit)
{
    g_autofree char *name = g_filename_display_basename(file);
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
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
    g_autoptr(ThrMap) map = read_map(file, report, error);
    g_autoptr(ThrPlots) plots = map ? thr_plots_new(map, file, error) : NULL;
    if (!plots)
        return NULL;
    cJSON *document = new_document(file, map->credit);
    vec2s far = plots->corner;
    vec2s corners[] = {{{-far.x, -far.y}}, {{far.x, -far.y}}, far, {{-far.x, far.y}}};
    add_outline(cJSON_AddObjectToObject(document, "ground"), corners, G_N_ELEMENTS(corners));

    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Writer writer = {.buildings = cJSON_AddArrayToObject(document, "buildings"), .names = names};
    writer.areas = cJSON_AddArrayToObject(document, "areas");
    cJSON *everywhere = add_object(writer.areas);
    add_name(&writer, everywhere, THR_STREETS_AREA);
    add_outline(everywhere, corners, G_N_ELEMENTS(corners));
    for (guint i = 0; i < plots->plots->len; i++)
        add_plot(&writer, &g_array_index(plots->plots, ThrPlot, i));
    report_findings(map, plots, &writer, file, report);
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
