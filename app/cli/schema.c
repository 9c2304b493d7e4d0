#include "app/cli/cli.h"
#include "sim/scene/describe.h"

static gboolean run(ThrCli *cli, GError **error)
{
    gboolean markdown = FALSE;
    const GOptionEntry options[] = {
        {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown, N_("Print the reference page instead")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_NO_OPERAND, error))
        return FALSE;
    g_autofree char *text = markdown ? thr_describe_reference() : thr_describe_schema();
    g_string_append(cli->text, text);
    /* The text is the result, not a summary of one. */
    cli->json = FALSE;
    cli->quiet = FALSE;
    return TRUE;
}

const ThrCommand thr_schema_command = {
    .name = "schema",
    .operands = "",
    .purpose = N_("Print the JSON Schema of a scene, for a text editor to complete keys from."),
    .run = run,
};
