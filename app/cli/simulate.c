#include "app/cli/cli.h"

static void summarise_phases(ThrCli *cli, const ThrShot *shot)
{
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "profile");
    thr_cli_add_line(cli, _("Phase        seconds   ns an agent-step"));
    for (ThrPhase phase = 0; phase < THR_PHASE_COUNT; phase++) {
        double seconds = shot->phase_seconds[phase];
        cJSON_AddNumberToObject(json, thr_phase_name(phase), round(seconds * 1e6) / 1e6);
        thr_cli_add_line(cli, "%-10s %9.3f %12.1f", thr_phase_name(phase), seconds,
                         1e9 * seconds / (double)MAX(shot->stats.agent_steps, 1));
    }
}

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    gboolean profile = FALSE;
    g_autofree char *extensions = thr_tracks_extensions(TRUE);
    g_autofree char *output_help = g_strdup_printf(
        _("The tracks to write, as one of %s; without it, only the summary"), extensions);
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, output_help, N_("OUT")},
        {"profile", 0, 0, G_OPTION_ARG_NONE, &profile, N_("Time each phase of a step")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_OPERAND, error))
        return FALSE;
    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    guint64 bytes = 0;
    if (shot)
        shot->profiling = profile;
    if (!shot || !thr_shot_simulate_to(shot, output, &bytes, &cli->progress, error))
        return FALSE;
    thr_cli_summarise_shot(cli, shot);
    if (profile)
        summarise_phases(cli, shot);
    if (output)
        thr_cli_summarise_output(cli, output, bytes);
    return TRUE;
}

const ThrCommand thr_simulate_command = {
    .name = "simulate",
    .operands = "SCENE [-o OUT]",
    .purpose = N_("Simulate a scene and write its tracks."),
    .run = run,
};
