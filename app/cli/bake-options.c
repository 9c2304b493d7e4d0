#include "app/cli/bake-options.h"

#include "app/shot/ranges.h"
#include "motion/export/formats.h"

void thr_bake_arguments_clear(ThrBakeArguments *arguments)
{
    g_free(arguments->frames);
    g_free(arguments->agents);
    g_strfreev(arguments->groups);
    g_free(arguments->near);
    g_free(arguments->within);
    g_free(arguments->start_frame);
    g_free(arguments->key_error);
    g_free(arguments->fbx_unit);
    g_free(arguments->triangles);
    g_clear_pointer(&arguments->agent_ranges, g_array_unref);
}

void thr_bake_arguments_add_entries(ThrBakeArguments *arguments, GArray *entries)
{
    const GOptionEntry added[] = {
        {"frames", 0, 0, G_OPTION_ARG_FILENAME, &arguments->frames, N_("Only these frames"), "A-B"},
        {"agents", 0, 0, G_OPTION_ARG_FILENAME, &arguments->agents,
         N_("Only the agents with these ids"), "A-B"},
        {"group", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments->groups,
         N_("Only the agents of this group; may be repeated"), N_("NAME")},
        {"near", 0, 0, G_OPTION_ARG_FILENAME, &arguments->near,
         N_("Skeletons only for those whom this camera sees from close by"), N_("CAMERA")},
        {"within", 0, 0, G_OPTION_ARG_FILENAME, &arguments->within,
         N_("How close that is; 20 unless given"), N_("METRES")},
        {"with-set", 0, 0, G_OPTION_ARG_NONE, &arguments->with_set,
         N_("Add the ground, the buildings and the cameras")},
        {"split", 0, 0, G_OPTION_ARG_NONE, &arguments->split,
         N_("A file for each agent, with root motion, and a manifest")},
        {"start-frame", 0, 0, G_OPTION_ARG_FILENAME, &arguments->start_frame,
         N_("The number that frame 0 has in the file, such as 1001"), "N"},
        {"key-error", 0, 0, G_OPTION_ARG_FILENAME, &arguments->key_error,
         N_("How far dropping keys may move a joint or vertex; 1 unless given, and 0 keeps all"),
         N_("MILLIMETRES")},
        {"triangles", 0, 0, G_OPTION_ARG_FILENAME, &arguments->triangles,
         N_("Reduce each body to at most this many triangles, and drop its unused joints"), "N"},
        {"fbx-unit", 0, 0, G_OPTION_ARG_FILENAME, &arguments->fbx_unit,
         N_("The unit of an FBX file; cm unless given"), "cm|m"},
        {"instanced", 0, 0, G_OPTION_ARG_NONE, &arguments->instanced,
         N_("Make USD agents instanceable: for renderers, and not for Blender")},
    };
    g_array_append_vals(entries, added, G_N_ELEMENTS(added));
}

/* Leaves `number` alone when there is no text. */
static gboolean read_number(char *text, const char *option, double max, double *number,
                            GError **error)
{
    if (!text)
        return TRUE;
    char *end = NULL;
    *number = g_ascii_strtod(g_strdelimit(text, ",", '.'), &end);
    return (end != text && !*end && *number >= 0 && *number <= max) ||
           thr_cli_usage_error(error, _("%s %s: write a number from 0 to %.0f"), option, text, max);
}

static gboolean read_frames(const char *text, ThrCli *cli, const ThrShot *shot, ThrBake *bake,
                            GError **error)
{
    if (!text)
        return TRUE;
    g_autoptr(GArray) ranges = thr_ranges_parse(text, "--frames", error);
    g_autoptr(GArray) frames =
        ranges ? thr_ranges_frames(ranges, thr_shot_frame_count(shot), cli->report, error) : NULL;
    if (!frames)
        return FALSE;
    bake->first_frame = g_array_index(frames, guint, 0);
    bake->last_frame = g_array_index(frames, guint, frames->len - 1);
    return bake->last_frame - bake->first_frame + 1 == frames->len ||
           thr_cli_usage_error(error, _("--frames: an animation has no gaps; give one range A-B"));
}

static gboolean read_options(const ThrBakeArguments *arguments, ThrExportOptions *options,
                             GError **error)
{
    guint64 start_frame = 0;
    if (arguments->start_frame &&
        !g_ascii_string_to_unsigned(arguments->start_frame, 10, 0, THR_MAX_START_FRAME,
                                    &start_frame, NULL))
        return thr_cli_usage_error(error, _("--start-frame %s: write a whole number from 0 to %d"),
                                   arguments->start_frame, THR_MAX_START_FRAME);
    guint64 triangles = 0;
    if (arguments->triangles &&
        !g_ascii_string_to_unsigned(arguments->triangles, 10, THR_MIN_TRIANGLES, THR_MAX_TRIANGLES,
                                    &triangles, NULL))
        return thr_cli_usage_error(error, _("--triangles %s: write a whole number from %d to %d"),
                                   arguments->triangles, THR_MIN_TRIANGLES, THR_MAX_TRIANGLES);
    const char *unit = arguments->fbx_unit ? arguments->fbx_unit : "cm";
    if (!g_str_equal(unit, "cm") && !g_str_equal(unit, "m"))
        return thr_cli_usage_error(error, _("--fbx-unit %s: write cm or m"), unit);
    double millimetres = 0;
    if (!read_number(arguments->key_error, "--key-error", THR_MAX_KEY_ERROR_MILLIMETRES,
                     &millimetres, error))
        return FALSE;
    if (arguments->key_error)
        options->key_error = (float)(millimetres / 1000);
    options->start_frame = (guint)start_frame;
    options->triangles = (guint)triangles;
    options->fbx_metres = g_str_equal(unit, "m");
    options->with_set = arguments->with_set;
    options->instanced = arguments->instanced;
    options->split = arguments->split;
    return TRUE;
}

gboolean thr_bake_arguments_read(ThrBakeArguments *arguments, ThrCli *cli, const ThrShot *shot,
                                 const char *path, ThrBake *bake, GError **error)
{
    *bake = thr_bake_default(shot);
    const ThrExportFormat *format = thr_export_format(path);
    if (arguments->instanced && format && !format->is_usd)
        return thr_cli_usage_error(error, _("--instanced is for USD, not for %s"),
                                   format->extension);
    if (arguments->within && !arguments->near)
        return thr_cli_usage_error(error, _("--within goes with --near"));
    if (arguments->agents) {
        bake->agents = arguments->agent_ranges =
            thr_ranges_parse(arguments->agents, "--agents", error);
        if (!bake->agents)
            return FALSE;
    }
    double metres = bake->near_metres;
    if (!read_number(arguments->within, "--within", THR_MAX_NEAR_METRES, &metres, error))
        return FALSE;
    bake->near_metres = (float)metres;
    bake->near_camera = arguments->near;
    bake->groups = (const char *const *)arguments->groups;
    return read_options(arguments, &bake->options, error) &&
           read_frames(arguments->frames, cli, shot, bake, error);
}
