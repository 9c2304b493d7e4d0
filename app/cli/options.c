/* The options that every command takes, and the shot that they describe. */
#include "app/cli/cli.h"

#include "sim/scene/document.h"

#include <stdio.h>
#include <stdlib.h>

gboolean thr_cli_usage_error(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, arguments));
    va_end(arguments);
    return FALSE;
}

static gboolean take_operand(ThrCli *cli, char **operands, ThrCliFlags flags, GError **error)
{
    guint count = operands ? g_strv_length(operands) : 0;
    guint max_count = flags != THR_CLI_NO_OPERAND;
    if (count > max_count)
        return thr_cli_usage_error(error, _("\"%s\" is one file too many"), operands[max_count]);
    if (count == 0 && (flags & THR_CLI_TRACKS) && !cli->tracks)
        return thr_cli_usage_error(error, _("name a scene, or give --tracks"));
    if (count == 0 && flags == THR_CLI_OPERAND)
        return thr_cli_usage_error(error, _("name a file"));
    if (!cli->tracks && (cli->tracks_fps || cli->tracks_unit || cli->tracks_columns))
        return thr_cli_usage_error(
            error, _("--tracks-fps, --tracks-unit and --tracks-columns go with --tracks"));
    cli->operand = count ? g_strdup(operands[0]) : NULL;
    return TRUE;
}

gboolean thr_cli_parse(ThrCli *cli, const GOptionEntry *options, ThrCliFlags flags, GError **error)
{
    g_auto(GStrv) operands = NULL;
    gboolean version = FALSE;
    g_autofree char *extensions = thr_tracks_extensions(FALSE);
    g_autofree char *tracks_help = g_strdup_printf(
        _("Use these tracks in place of simulating: %s, or measured ones as text"), extensions);
    const GOptionEntry tracks[] = {
        {"tracks", 0, 0, G_OPTION_ARG_FILENAME, &cli->tracks, tracks_help, N_("FILE")},
        {"tracks-fps", 0, 0, G_OPTION_ARG_FILENAME, &cli->tracks_fps,
         N_("The frame rate of text tracks"), "N"},
        {"tracks-unit", 0, 0, G_OPTION_ARG_FILENAME, &cli->tracks_unit,
         N_("The unit of text tracks"), "m|cm|mm"},
        {"tracks-columns", 0, 0, G_OPTION_ARG_FILENAME, &cli->tracks_columns,
         N_("The columns of the tracks in order, as in frame,id,x,skip,y"), N_("NAMES")},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry common[] = {
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->settings,
         N_("Change the scene for this run, as in groups.NAME.count=50; may be repeated"),
         N_("PATH=VALUE")},
        {"device", 0, 0, G_OPTION_ARG_FILENAME, &cli->device,
         N_("The OpenCL device: gpu, cpu, its number or part of its name"), N_("DEVICE")},
        {"json", 0, 0, G_OPTION_ARG_NONE, &cli->json, N_("Print the summary as JSON")},
        {"quiet", 'q', 0, G_OPTION_ARG_NONE, &cli->quiet, N_("Print only warnings and errors")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, N_("Print the version")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(cli->command->operands);
    g_option_context_set_summary(context, _(cli->command->purpose));
    if (options)
        g_option_context_add_main_entries(context, options, GETTEXT_PACKAGE);
    if (flags & THR_CLI_TRACKS)
        g_option_context_add_main_entries(context, tracks, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, common, GETTEXT_PACKAGE);
    if (!g_option_context_parse_strv(context, &cli->words, error))
        return FALSE;
    if (version) {
        puts("throng " THR_VERSION);
        exit(EXIT_SUCCESS);
    }
    return take_operand(cli, operands, flags, error);
}

static gboolean read_hints(const ThrCli *cli, ThrTracksHints *hints, GError **error)
{
    if (cli->tracks_fps) {
        char *end = NULL;
        hints->fps = g_ascii_strtod(g_strdelimit(cli->tracks_fps, ",", '.'), &end);
        if (*end || !(hints->fps >= 1 && hints->fps <= 1000))
            return thr_cli_usage_error(error, _("--tracks-fps %s: write a number from 1 to 1000"),
                                       cli->tracks_fps);
    }
    hints->columns = cli->tracks_columns;
    g_autoptr(GError) fault = NULL;
    if (hints->columns && !thr_tracks_check_columns(hints->columns, &fault))
        return thr_cli_usage_error(error, "%s", fault->message);
    const char *unit = cli->tracks_unit;
    if (!unit)
        return TRUE;
    hints->metres_per_unit = g_str_equal(unit, "m")    ? 1
                             : g_str_equal(unit, "cm") ? 0.01
                             : g_str_equal(unit, "mm") ? 0.001
                                                       : 0;
    return hints->metres_per_unit > 0 ||
           thr_cli_usage_error(error, _("--tracks-unit %s: write m, cm or mm"), unit);
}

static ThrScene *load_scene(const ThrCli *cli, GError **error)
{
    g_autoptr(cJSON) document =
        cli->operand ? thr_document_load(cli->operand, cli->report, error) : cJSON_CreateObject();
    if (!document)
        return NULL;
    for (char **setting = cli->settings; setting && *setting; setting++) {
        if (!strchr(*setting, '=')) {
            thr_cli_usage_error(error, _("--set %s: write PATH=VALUE, such as duration=30"),
                                *setting);
            return NULL;
        }
        if (!thr_document_set(document, *setting, error))
            return NULL;
    }
    /* Without a scene, files named by --set are found from the working folder. */
    g_autofree char *stand_in = cli->operand ? NULL : g_path_get_basename(cli->tracks);
    return thr_scene_new(document, cli->operand ? cli->operand : stand_in, cli->report, error);
}

ThrShot *thr_cli_open_shot(ThrCli *cli, GError **error)
{
    ThrTracksHints hints = {0};
    g_autoptr(ThrScene) scene = read_hints(cli, &hints, error) ? load_scene(cli, error) : NULL;
    if (!scene)
        return NULL;
    g_autoptr(ThrShot) shot = thr_shot_new(scene, cli->device, cli->report);
    if (cli->tracks && !thr_shot_load_tracks(shot, cli->tracks, &hints, error))
        return NULL;
    return g_steal_pointer(&shot);
}
