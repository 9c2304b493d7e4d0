/* The `throng` program: finds the command and runs it. */
#include "app/cli/cli.h"

#include "app/check/check.h"
#include "app/program/program.h"
#include "base/text.h"

#include <stdio.h>

static const ThrCommand *const commands[] = {
    &thr_simulate_command, &thr_bake_command,   &thr_render_command, &thr_farm_command,
    &thr_sheet_command,    &thr_import_command, &thr_check_command,  &thr_inspect_command,
    &thr_devices_command,  &thr_schema_command,
};

static void print_help(FILE *stream)
{
    fprintf(stream, _("Usage: throng COMMAND [OPTION...]\n\n"
                      "Simulates a crowd and exports a skeletal animation for each agent.\n\n"));
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  throng %s %s\n      %s\n", commands[i]->name, commands[i]->operands,
                _(commands[i]->purpose));
    fprintf(stream, _("\n\"throng COMMAND --help\" lists a command's options.\n"));
}

static const ThrCommand *find_command(const char *name)
{
    const char *names[G_N_ELEMENTS(commands)];
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(commands[i]->name, name))
            return commands[i];
        names[i] = commands[i]->name;
    }
    fprintf(stderr,
            _("throng: \"%s\" is no command; the nearest is \"%s\"; see \"throng --help\"\n"), name,
            thr_text_nearest(name, names, G_N_ELEMENTS(names)));
    return NULL;
}

/* The common options may stand before the command too. Returns `count` when there is none. */
static int command_position(int count, char **words)
{
    int at = 1;
    while (at < count && words[at][0] == '-')
        at += g_str_equal(words[at], "--set") || g_str_equal(words[at], "--device") ? 2 : 1;
    return MIN(at, count);
}

static int run_without_command(const char *const *words)
{
    if (g_strv_contains(words, "--version")) {
        puts("throng " THR_VERSION);
        return 0;
    }
    gboolean asked = g_strv_contains(words, "--help") || g_strv_contains(words, "-h");
    print_help(asked ? stdout : stderr);
    return asked ? 0 : 2;
}

int main(int argc, char **argv)
{
    thr_program_start();
    thr_check_serve(argc, argv);
    int position = command_position(argc, argv);
    if (position == argc)
        return run_without_command((const char *const *)argv);
    ThrCli cli = {.command = find_command(argv[position])};
    if (!cli.command)
        return 2;
    g_autofree char *name = g_strconcat("throng ", cli.command->name, NULL);
    g_set_prgname(name);
    cli.words = g_new0(char *, argc);
    for (int from = 0, to = 0; from < argc; from++) {
        if (from != position)
            cli.words[to++] = g_strdup(argv[from]);
    }

    g_autoptr(GError) error = NULL;
    thr_cli_begin(&cli);
    gboolean done = cli.command->run(&cli, &error);
    g_assert(done == !error);
    int status = thr_cli_end(&cli, error);
    if (!done)
        thr_cli_resend_signal();
    return status;
}
