#include "app/farm/sheet.h"

#include "app/cli/cli.h"
#include "base/text.h"

static gboolean run(ThrCli *cli, GError **error)
{
    g_autofree char *output = NULL;
    g_auto(GStrv) words = NULL;
    const GOptionEntry options[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The .png picture to write"),
         N_("OUT")},
        {"row", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words,
         N_("The .png pictures in a folder, under a label; may be repeated"), N_("LABEL=FOLDER")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_NO_OPERAND, error))
        return FALSE;
    if (!output || !thr_path_has_extension(output, ".png"))
        return thr_cli_usage_error(error, _("name the .png picture to write with -o"));
    if (!words)
        return thr_cli_usage_error(error, _("give at least one --row"));
    guint count = g_strv_length(words);
    g_autofree ThrSheetRow *rows = g_new(ThrSheetRow, count);
    for (guint i = 0; i < count; i++) {
        char *equals = strrchr(words[i], '=');
        if (!equals)
            return thr_cli_usage_error(error, _("--row %s: write LABEL=FOLDER"), words[i]);
        *equals = '\0';
        rows[i] = (ThrSheetRow){words[i], equals + 1};
    }
    guint64 bytes = 0;
    if (!thr_sheet_save(rows, count, output, &bytes, error))
        return FALSE;
    thr_cli_summarise_output(cli, output, bytes);
    return TRUE;
}

const ThrCommand thr_sheet_command = {
    .name = "sheet",
    .operands = "--row LABEL=FOLDER... -o OUT",
    .purpose = N_("Join rows of pictures into a contact sheet."),
    .run = run,
};
