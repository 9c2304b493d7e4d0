#include "app/cli/bake-options.h"
#include "app/shot/shards.h"
#include "motion/export/formats.h"

static double centimetres(double metres)
{
    return round(metres * 1e4) / 100;
}

static void summarise_slide(ThrCli *cli, cJSON *export, const ThrShot *shot,
                            const ThrExportSlide *slide)
{
    if (slide->samples == 0)
        return;
    cJSON *json = cJSON_AddObjectToObject(export, "foot_slide");
    cJSON_AddNumberToObject(json, "mean_cm_s", centimetres(slide->speed));
    cJSON *list = cJSON_AddArrayToObject(json, "worst");
    thr_cli_add_line(cli, _("Planted feet slide %.2f cm/s on average"), 100 * slide->speed);
    for (const ThrAgentSlide *at = slide->worst; at < slide->worst + slide->worst_count; at++) {
        if (centimetres(at->speed) == 0)
            break;
        g_autofree char *name = thr_export_agent_name(shot->tracks, at->agent);
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "agent", name);
        cJSON_AddNumberToObject(entry, "frame", at->frame);
        cJSON_AddNumberToObject(entry, "cm_s", centimetres(at->speed));
        cJSON_AddItemToArray(list, entry);
        thr_cli_add_line(cli, _("  worst: %s, %.2f cm/s at frame %u"), name, centimetres(at->speed),
                         at->frame);
    }
}

static gboolean export(ThrCli *cli, ThrShot *shot, const ThrBake *bake, const char *path,
                       GError **error)
{
    ThrExportSummary summary;
    if (!thr_shot_export(shot, bake, path, &cli->progress, &summary, error))
        return FALSE;
    thr_cli_summarise_shot(cli, shot);
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "export");
    cJSON_AddNumberToObject(json, "agents", summary.agents);
    cJSON_AddNumberToObject(json, "instances", summary.instances);
    cJSON_AddNumberToObject(json, "first_frame", bake->first_frame);
    cJSON_AddNumberToObject(json, "last_frame", bake->last_frame);
    thr_cli_add_line(cli,
                     g_dngettext(GETTEXT_PACKAGE, "Baked %u agent over frames %u-%u",
                                 "Baked %u agents over frames %u-%u", summary.agents),
                     summary.agents, bake->first_frame, bake->last_frame);
    if (summary.instances > 0 && summary.instances < summary.agents)
        thr_cli_add_line(cli, _("With a skeleton: %u; as instances: %u"),
                         summary.agents - summary.instances, summary.instances);
    summarise_slide(cli, json, shot, &summary.slide);
    g_autofree char *last_file = thr_export_last_file(path, &bake->options);
    thr_cli_summarise_output(cli, last_file, summary.bytes);
    return TRUE;
}

static gboolean estimate(ThrCli *cli, ThrShot *shot, const ThrBake *bake, const char *path,
                         GError **error)
{
    ThrExportEstimate found;
    if (!thr_shot_estimate(shot, bake, path, &cli->progress, &found, error))
        return FALSE;
    thr_cli_summarise_shot(cli, shot);
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "estimate");
    cJSON_AddNumberToObject(json, "agents", found.agents);
    cJSON_AddNumberToObject(json, "bytes", (double)found.bytes);
    cJSON_AddBoolToObject(json, "too_big", found.too_big);
    thr_cli_add_line(cli,
                     found.too_big ? _("%s would be about %.1f MB, too much for its format")
                                   : _("%s would be about %.1f MB"),
                     path, (double)found.bytes / 1e6);
    return TRUE;
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    g_autofree char *shard = NULL;
    gboolean only_estimate = FALSE;
    g_autofree char *extensions = thr_export_extensions(THR_FORMATS_ALL);
    g_autofree char *output_help =
        g_strdup_printf(_("The file to write, as one of %s"), extensions);
    const GOptionEntry own[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, output_help, N_("OUT")},
        {"estimate", 0, 0, G_OPTION_ARG_NONE, &only_estimate,
         N_("Only say how big the result would be")},
        {"shard", 0, 0, G_OPTION_ARG_FILENAME, &shard,
         N_("Only one of N equal runs of the agents; K counts from 0"), "K/N"},
    };
    g_auto(ThrBakeArguments) arguments = {0};
    g_autoptr(GArray) options = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    thr_bake_arguments_add_entries(&arguments,
                                   g_array_append_vals(options, own, G_N_ELEMENTS(own)));
    if (!thr_cli_parse(cli, (const GOptionEntry *)options->data, THR_CLI_TRACKS, error))
        return FALSE;
    if (!output)
        return thr_cli_usage_error(error, _("name the file to write with -o"));

    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    ThrBake bake;
    if (!shot || !thr_bake_arguments_read(&arguments, cli, shot, output, &bake, error) ||
        (shard && !thr_shard_parse(shard, &bake.shard, &bake.shard_count, error)))
        return FALSE;
    return (only_estimate ? estimate : export)(cli, shot, &bake, output, error);
}

const ThrCommand thr_bake_command = {
    .name = "bake",
    .operands = "[SCENE] -o OUT",
    .purpose = N_("Animate every agent and export the crowd as skeletons or instances."),
    .run = run,
};
