/* What goes to standard error while a command works, and stopping it with a signal. */
#include "app/cli/cli.h"

#include "base/os/process.h"

#include <stdio.h>

/* Microseconds between updates. A terminal has one line rewritten; a log gets a new line. */
enum {
    TERMINAL_INTERVAL = G_USEC_PER_SEC / 5,
    LOG_INTERVAL = 10 * G_USEC_PER_SEC
};

static void clear_line(ThrCli *cli)
{
    if (cli->progress_open)
        fputs("\r\033[K", stderr);
    cli->progress_open = FALSE;
}

void thr_cli_show_warnings(ThrCli *cli)
{
    clear_line(cli);
    for (; cli->shown < thr_report_count(cli->report); cli->shown++) {
        const ThrReportEntry *entry = thr_report_get(cli->report, cli->shown);
        if (entry->severity != THR_WARNING)
            continue;
        g_autofree char *where = !*entry->place ? g_strdup("")
                                 : cli->operand
                                     ? g_strdup_printf("%s: %s: ", cli->operand, entry->place)
                                     : g_strdup_printf("%s: ", entry->place);
        fprintf(stderr, _("throng: warning: %s%s\n"), where, entry->message);
    }
}

static void show_progress(const char *task, double fraction, gpointer data)
{
    ThrCli *cli = data;
    if (thr_os_stop_requested())
        g_cancellable_cancel(cli->progress.cancellable);
    gint64 now = g_get_monotonic_time();
    if (now - cli->progress_time < TERMINAL_INTERVAL)
        return;
    gboolean terminal = thr_os_stderr_is_terminal();
    if (!terminal && now - cli->progress_time < LOG_INTERVAL)
        return;
    cli->progress_time = now;
    thr_cli_show_warnings(cli);
    if (cli->quiet)
        return;
    fprintf(stderr, "%s %3.0f%%%s", task, 100 * fraction, terminal ? "" : "\n");
    cli->progress_open = terminal;
}

void thr_cli_progress_begin(ThrCli *cli)
{
    cli->progress = (ThrProgress){show_progress, cli, g_cancellable_new()};
    cli->progress_time = g_get_monotonic_time();
    thr_os_catch_stop_signals();
}

void thr_cli_progress_end(ThrCli *cli)
{
    clear_line(cli);
    g_clear_object(&cli->progress.cancellable);
}

void thr_cli_resend_signal(void)
{
    thr_os_resend_stop_signal();
}
