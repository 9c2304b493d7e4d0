#include "app/cli/cli.h"
#include "app/shot/bake.h"
#include "app/shot/ranges.h"

static gboolean choose_frames(ThrCli *cli, const ThrShot *shot, const GArray *ranges,
                              ThrShotPart *part, GError **error)
{
    g_autoptr(GArray) frames =
        thr_ranges_frames(ranges, thr_shot_frame_count(shot), cli->report, error);
    if (!frames)
        return FALSE;
    part->first_frame = g_array_index(frames, guint, 0);
    part->last_frame = g_array_index(frames, guint, frames->len - 1);
    return part->last_frame - part->first_frame + 1 == frames->len ||
           thr_cli_misuse(error, _("--frames: an animation has no gaps; give one range A-B"));
}

static void tell_of_export(ThrCli *cli, const ThrShotPart *part, const ThrExportSummary *summary)
{
    if (summary->agents == 0)
        thr_report_add(cli->report, THR_WARNING, NULL,
                       _("nobody is present in frames %u-%u, so the file is empty"),
                       part->first_frame, part->last_frame);
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "export");
    cJSON_AddNumberToObject(json, "agents", summary->agents);
    cJSON_AddNumberToObject(json, "first_frame", part->first_frame);
    cJSON_AddNumberToObject(json, "last_frame", part->last_frame);
    thr_cli_say(cli,
                g_dngettext(GETTEXT_PACKAGE, "Baked %u agent over frames %u-%u",
                            "Baked %u agents over frames %u-%u", summary->agents),
                summary->agents, part->first_frame, part->last_frame);
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    g_autofree char *frames_text = NULL;
    g_autofree char *agents_text = NULL;
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("The file to write: .glb, .gltf or .fbx"), N_("OUT")},
        {"frames", 0, 0, G_OPTION_ARG_FILENAME, &frames_text, N_("Only these frames"), "A-B"},
        {"agents", 0, 0, G_OPTION_ARG_FILENAME, &agents_text, N_("Only the agents with these ids"),
         "A-B"},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_TRACKS, error))
        return FALSE;
    if (!output)
        return thr_cli_misuse(error, _("name the file to write with -o"));
    g_autoptr(GArray) frames =
        frames_text ? thr_ranges_parse(frames_text, "--frames", error) : NULL;
    if (frames_text && !frames)
        return FALSE;
    g_autoptr(GArray) agents =
        agents_text ? thr_ranges_parse(agents_text, "--agents", error) : NULL;
    if (agents_text && !agents)
        return FALSE;

    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    ThrShotPart part = {.agents = agents};
    ThrExportSummary summary = {0};
    if (!shot || !choose_frames(cli, shot, frames, &part, error) ||
        !thr_shot_export(shot, &part, output, &cli->progress, &summary, error))
        return FALSE;
    thr_cli_tell_of_shot(cli, shot);
    tell_of_export(cli, &part, &summary);
    thr_cli_tell_of_output(cli, output, summary.bytes);
    return TRUE;
}

const ThrCommand thr_bake_command = {
    "bake",
    "[SCENE] -o OUT",
    N_("Animate every agent and export the crowd as glTF or FBX."),
    run,
};
