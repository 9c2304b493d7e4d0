#include "app/cli/cli.h"

#include "base/text.h"
#include "sim/scene/document.h"
#include "sim/streets/streets.h"
#include "sim/world/shape.h"

#include <glib/gstdio.h>

static void summarise_surfaces(ThrCli *cli, const ThrSurfaces *surfaces, cJSON *streets)
{
    guint counts[THR_GROUND_KINDS] = {0};
    for (guint i = 0; i < surfaces->count; i++)
        counts[surfaces->items[i].kind]++;
    cJSON *kinds = cJSON_AddObjectToObject(streets, "surfaces");
    g_autoptr(GString) line = g_string_new(NULL);
    for (guint kind = 0; kind < THR_GROUND_KINDS; kind++) {
        cJSON_AddNumberToObject(kinds, thr_surface_kinds[kind], counts[kind]);
        if (counts[kind] > 0)
            g_string_append_printf(line, "%s%s %u", line->len ? ", " : "", thr_surface_kinds[kind],
                                   counts[kind]);
    }
    if (line->len > 0)
        thr_cli_add_line(cli, _("Surfaces: %s"), line->str);
}

static void summarise_streets(ThrCli *cli, const ThrScene *scene)
{
    guint tagged = 0, courtyards = 0;
    for (guint i = 0; i < scene->buildings.count; i++) {
        tagged += scene->buildings.items[i].tags.count > 0;
        courtyards += scene->buildings.items[i].courtyards.count;
    }
    ThrSegment box =
        scene->ground.outline.count > 0 ? THR_NO_BOX : (ThrSegment){scene->low, scene->high};
    for (guint i = 0; i < scene->ground.outline.count; i++)
        thr_box_widen(&box, scene->ground.outline.items[i]);
    vec2s size = glms_vec2_sub(box.to, box.from);
    cJSON *streets = cJSON_AddObjectToObject(cli->summary, "streets");
    cJSON_AddNumberToObject(streets, "width", roundf(size.x));
    cJSON_AddNumberToObject(streets, "depth", roundf(size.y));
    cJSON_AddNumberToObject(streets, "buildings", scene->buildings.count);
    cJSON_AddNumberToObject(streets, "tagged", tagged);
    cJSON_AddNumberToObject(streets, "courtyards", courtyards);
    thr_cli_add_line(cli, _("Ground: %.0f by %.0f m; buildings: %u; with tags: %u; courtyards: %u"),
                     size.x, size.y, scene->buildings.count, tagged, courtyards);
    summarise_surfaces(cli, &scene->surfaces, streets);
    if (scene->credit) {
        cJSON_AddStringToObject(streets, "credit", scene->credit);
        thr_cli_add_line(cli, _("Credit: %s"), scene->credit);
    }
}

/* In metres, or 0 if it is no unit. */
static double parse_unit(const char *text)
{
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"m", 1}, {"ft", 0.3048}, {"us-ft", 1200.0 / 3937}};
    for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(text, units[i].name) == 0)
            return units[i].metres;
    }
    char *end = NULL;
    double metres = g_ascii_strtod(text, &end);
    return !*end && isfinite(metres) ? MAX(metres, 0) : 0;
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    g_autofree char *unit = NULL;
    int people = 0;
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The scene to write, as .throng"),
         N_("SCENE")},
        {"people", 0, 0, G_OPTION_ARG_INT, &people,
         N_("Add so many people, who wander the streets"), N_("N")},
        {"unit", 0, 0, G_OPTION_ARG_STRING, &unit,
         N_("Of projected GeoJSON: m, ft, us-ft, or a number of metres"), N_("UNIT")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_OPERAND, error))
        return FALSE;
    if (!output || !thr_path_has_extension(output, ".throng"))
        return thr_cli_usage_error(error, _("name the scene to write, as in \"-o city.throng\""));
    if (people < 0)
        return thr_cli_usage_error(error, _("--people takes 0 or more"));
    if (unit && parse_unit(unit) == 0)
        return thr_cli_usage_error(error, _("--unit takes m, ft, us-ft, or a number of metres"));
    g_autoptr(cJSON) document =
        thr_streets_import_in_unit(cli->operand, unit ? parse_unit(unit) : 0, cli->report, error);
    if (!document)
        return FALSE;
    if (people > 0)
        thr_streets_populate(document, people);
    for (char **setting = cli->settings; setting && *setting; setting++) {
        if (!thr_document_set(document, *setting, error))
            return FALSE;
    }
    g_autoptr(ThrScene) scene = thr_scene_new(document, output, cli->report, error);
    if (!scene || !thr_document_save(document, output, error))
        return FALSE;
    summarise_streets(cli, scene);
    GStatBuf status = {0};
    g_stat(output, &status);
    thr_cli_summarise_output(cli, output, status.st_size);
    return TRUE;
}

const ThrCommand thr_import_command = {
    .name = "import",
    .operands = "FILE -o SCENE",
    .purpose = N_("Make a scene from an OpenStreetMap or GeoJSON map."),
    .run = run,
};
