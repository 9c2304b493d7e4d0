#include "app/cli/cli.h"

static gboolean run(ThrCli *cli, GError **error)
{
    if (!thr_cli_parse(cli, NULL, THR_CLI_OPERAND, error))
        return FALSE;
    g_autoptr(ThrShot) shot = thr_cli_open_shot(cli, error);
    if (!shot || !thr_shot_check(shot, error))
        return FALSE;
    thr_cli_summarise_shot(cli, shot);
    guint warnings = 0;
    for (guint i = 0; i < thr_report_count(cli->report); i++)
        warnings += thr_report_get(cli->report, i)->severity == THR_WARNING;
    if (warnings == 0)
        thr_cli_add_line(cli, _("No problems found"));
    else
        thr_cli_add_line(cli, g_dngettext(GETTEXT_PACKAGE, "%u warning", "%u warnings", warnings),
                         warnings);
    return TRUE;
}

const ThrCommand thr_check_command = {
    .name = "check",
    .operands = "SCENE",
    .purpose = N_("Look for problems in a scene, without simulating it."),
    .run = run,
};
