#include "app/cli/cli.h"

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("The tracks to write, as .tracks or .csv; without it, only the summary"), N_("OUT")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_OPERAND, error))
        return FALSE;
    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    guint64 bytes = 0;
    if (!shot || !thr_shot_simulate_to(shot, output, &bytes, &cli->progress, error))
        return FALSE;
    thr_cli_tell_of_shot(cli, shot);
    if (output)
        thr_cli_tell_of_output(cli, output, bytes);
    return TRUE;
}

const ThrCommand thr_simulate_command = {
    "simulate",
    "SCENE [-o OUT]",
    N_("Simulate a scene and write its tracks."),
    run,
};
