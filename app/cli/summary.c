/* The summary that a command prints when it ends, as text or JSON. */
#include "app/cli/cli.h"

#include <stdio.h>

enum {
    EXIT_USAGE = 2
};

void thr_cli_begin(ThrCli *cli)
{
    cli->report = thr_report_new();
    cli->summary = cJSON_CreateObject();
    cli->text = g_string_new(NULL);
    thr_cli_progress_begin(cli);
}

void thr_cli_add_line(ThrCli *cli, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(cli->text, format, arguments);
    va_end(arguments);
    g_string_append_c(cli->text, '\n');
}

cJSON *thr_cli_device_json(const ThrDeviceInfo *device)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "number", device->number);
    cJSON_AddStringToObject(json, "name", device->name);
    cJSON_AddStringToObject(json, "kind", device->is_gpu ? "gpu" : "cpu");
    cJSON_AddStringToObject(json, "platform", device->platform);
    cJSON_AddStringToObject(json, "driver", device->driver);
    cJSON_AddNumberToObject(json, "compute_units", device->compute_units);
    cJSON_AddNumberToObject(json, "memory_bytes", (double)device->memory);
    cJSON_AddNumberToObject(json, "lane_width", device->lane_width);
    cJSON_AddNumberToObject(json, "group_size", device->group_size);
    return json;
}

static void summarise_simulation(ThrCli *cli, const ThrShot *shot)
{
    const ThrSimulationStats *stats = &shot->stats;
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "simulation");
    cJSON_AddNumberToObject(json, "entered", stats->entered);
    cJSON_AddNumberToObject(json, "arrived", stats->arrived);
    cJSON_AddNumberToObject(json, "unplaced", stats->unplaced);
    cJSON_AddNumberToObject(json, "unreachable", stats->unreachable);
    cJSON_AddNumberToObject(json, "touched", stats->touched);
    cJSON_AddNumberToObject(json, "agent_steps", (double)stats->agent_steps);
    cJSON_AddNumberToObject(json, "seconds", round(shot->simulating_seconds * 1e3) / 1e3);
    thr_cli_add_line(cli, _("Simulated in %.2f s: %u entered, %u arrived"),
                     shot->simulating_seconds, stats->entered, stats->arrived);
}

void thr_cli_summarise_shot(ThrCli *cli, const ThrShot *shot)
{
    const ThrScene *scene = shot->scene;
    guint agents = shot->tracks ? thr_tracks_agent_count(shot->tracks) : scene->agent_count;
    guint frames = thr_shot_frame_count(shot);
    cJSON_AddStringToObject(cli->summary, "scene", scene->name);
    cJSON_AddNumberToObject(cli->summary, "agents", agents);
    cJSON_AddNumberToObject(cli->summary, "frames", frames);
    cJSON_AddNumberToObject(cli->summary, "fps", scene->fps);
    cJSON_AddItemToObject(cli->summary, "origin", cJSON_CreateDoubleArray(scene->origin, 2));
    thr_cli_add_line(cli,
                     g_dngettext(GETTEXT_PACKAGE, "%s: %u agent, frames 0-%u at %.5g fps",
                                 "%s: %u agents, frames 0-%u at %.5g fps", agents),
                     scene->name, agents, frames - 1, scene->fps);
    if (shot->device) {
        const ThrDeviceInfo *device = thr_device_info(shot->device);
        cJSON_AddItemToObject(cli->summary, "device", thr_cli_device_json(device));
        thr_cli_add_line(cli, _("Device: %s (%s, %s)"), device->name,
                         thr_device_kind_name(device->kind), device->platform);
    }
    if (shot->simulated)
        summarise_simulation(cli, shot);
}

void thr_cli_summarise_output(ThrCli *cli, const char *path, guint64 bytes)
{
    g_autofree char *size = g_format_size(bytes);
    g_autoptr(GString) plain = g_string_new(size);
    g_string_replace(plain, "\u00a0", " ", 0);
    cJSON_AddStringToObject(cli->summary, "output", path);
    cJSON_AddNumberToObject(cli->summary, "bytes", (double)bytes);
    thr_cli_add_line(cli, _("Wrote %s (%s)"), path, plain->str);
}

static void summarise_report(ThrCli *cli)
{
    cJSON *warnings = cJSON_AddArrayToObject(cli->summary, "warnings");
    cJSON *notes = cJSON_AddArrayToObject(cli->summary, "notes");
    for (guint i = 0; i < thr_report_count(cli->report); i++) {
        const ThrReportEntry *entry = thr_report_get(cli->report, i);
        if (entry->severity == THR_FAILURE)
            continue;
        cJSON *json = cJSON_CreateObject();
        cJSON_AddStringToObject(json, "place", entry->place);
        cJSON_AddStringToObject(json, "message", entry->message);
        cJSON_AddItemToArray(entry->severity == THR_NOTE ? notes : warnings, json);
        if (entry->severity == THR_NOTE)
            thr_cli_add_line(cli, _("Note: %s%s%s"), entry->place, *entry->place ? ": " : "",
                             entry->message);
    }
}

static int print_outcome(ThrCli *cli, const GError *error)
{
    if (error && error->domain == G_OPTION_ERROR) {
        fprintf(stderr, _("throng: %s; see \"throng %s --help\"\n"), error->message,
                cli->command->name);
        return EXIT_USAGE;
    }
    if (error) {
        fprintf(stderr, "throng: %s\n", error->message);
        cJSON_AddStringToObject(cli->summary, "error", error->message);
    } else {
        thr_cli_show_warnings(cli);
    }
    summarise_report(cli);
    if (cli->json) {
        g_autofree char *json = thr_json_print(cli->summary);
        fputs(json, stdout);
    } else if (!cli->quiet && !error) {
        fputs(cli->text->str, stdout);
    }
    return error || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int thr_cli_end(ThrCli *cli, const GError *error)
{
    thr_cli_progress_end(cli);
    int status = print_outcome(cli, error);
    g_strfreev(cli->words);
    g_strfreev(cli->settings);
    g_free(cli->operand);
    g_free(cli->device);
    g_free(cli->tracks);
    g_free(cli->tracks_fps);
    g_free(cli->tracks_unit);
    g_free(cli->tracks_columns);
    thr_report_free(cli->report);
    cJSON_Delete(cli->summary);
    g_string_free(cli->text, TRUE);
    return status;
}
