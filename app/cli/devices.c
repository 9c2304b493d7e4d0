#include "app/check/check.h"
#include "app/cli/cli.h"
#include "kernels/host/tuning.h"

static cJSON *summarise_device(ThrCli *cli, cJSON *list, const ThrDeviceInfo *device, char mark)
{
    cJSON *json = thr_cli_device_json(device);
    cJSON_AddItemToArray(list, json);
    thr_cli_add_line(cli, "%c %u: %s (%s, %s)", mark, device->number, device->name,
                     thr_device_kind_name(device->kind), device->platform);
    thr_cli_add_line(cli, _("     compute units: %u, memory: %.1f GiB, driver: %s"),
                     device->compute_units, (double)device->memory / (1 << 30), device->driver);
    return json;
}

static void summarise_work_size(ThrCli *cli, const ThrDeviceInfo *device)
{
    thr_cli_add_line(cli, _("     lane width: %u, work-group size: %u"), device->lane_width,
                     device->group_size);
}

static void summarise_objection(ThrCli *cli, cJSON *json, const ThrDeviceInfo *device)
{
    g_autofree char *objection = thr_device_objection(device);
    if (!objection)
        return;
    cJSON_AddStringToObject(json, "unusable", objection);
    thr_cli_add_line(cli, _("     passed over: %s"), objection);
}

static gboolean list_devices(ThrCli *cli, gboolean tune, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    g_autoptr(ThrDevice) chosen = thr_device_open_checked(cli->device, cli->report, &refusal);
    if (chosen && tune) {
        thr_device_tune_again(chosen);
        thr_device_finish(chosen, &refusal);
    }
    g_autoptr(GPtrArray) devices = thr_device_list(error);
    if (!devices)
        return FALSE;
    if (refusal && (tune || g_error_matches(refusal, THR_ERROR, THR_ERROR_CANCELLED))) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return FALSE;
    }
    if (refusal)
        thr_report_add(cli->report, THR_WARNING, NULL, "%s", refusal->message);
    cJSON *list = cJSON_AddArrayToObject(cli->summary, "devices");
    for (guint i = 0; i < devices->len; i++) {
        const ThrDeviceInfo *device = g_ptr_array_index(devices, i);
        gboolean is_chosen = chosen && thr_device_info(chosen)->number == device->number;
        device = is_chosen ? thr_device_info(chosen) : device;
        cJSON *json = summarise_device(cli, list, device, is_chosen ? '*' : ' ');
        cJSON_AddBoolToObject(json, "chosen", is_chosen);
        if (is_chosen)
            summarise_work_size(cli, device);
        summarise_objection(cli, json, device);
    }
    return TRUE;
}

static void summarise_trial(ThrCli *cli, cJSON *list, const ThrTrialResult *result)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToArray(list, json);
    cJSON_AddStringToObject(json, "name", result->name);
    cJSON_AddBoolToObject(json, "passed", !result->fault);
    cJSON *kernels = cJSON_AddArrayToObject(json, "kernels");
    for (guint i = 0; i < result->kernels->len; i++)
        cJSON_AddItemToArray(kernels, cJSON_CreateString(result->kernels->pdata[i]));
    if (!result->fault) {
        thr_cli_add_line(cli, _("     passed: %s"), result->name);
        return;
    }
    cJSON_AddStringToObject(json, "fault", result->fault);
    thr_cli_add_line(cli, _("     FAILED: %s: %s"), result->name, result->fault);
    for (guint i = 0; i < result->kernels->len; i++)
        thr_cli_add_line(cli, "         %s", (const char *)result->kernels->pdata[i]);
}

static gboolean check_device(ThrCli *cli, cJSON *list, const ThrDeviceInfo *device,
                             gboolean *passed, GError **error)
{
    cJSON *json = summarise_device(cli, list, device, ' ');
    summarise_work_size(cli, device);
    *passed = !device->unusable;
    if (device->unusable) {
        summarise_objection(cli, json, device);
    } else {
        g_autoptr(GPtrArray) results = thr_device_check_all(device, error);
        if (!results)
            return FALSE;
        cJSON *trials = cJSON_AddArrayToObject(json, "trials");
        for (guint i = 0; i < results->len; i++) {
            const ThrTrialResult *result = results->pdata[i];
            summarise_trial(cli, trials, result);
            *passed &= !result->fault;
        }
    }
    cJSON_AddBoolToObject(json, "passed", *passed);
    return TRUE;
}

static gboolean check_devices(ThrCli *cli, GError **error)
{
    g_autoptr(GPtrArray) devices = thr_device_list_chosen(cli->device, error);
    if (!devices)
        return FALSE;
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    cJSON_AddStringToObject(cli->summary, "version", THR_VERSION);
    cJSON_AddStringToObject(cli->summary, "system", system ? system : "Linux");
    thr_cli_add_line(cli, _("Throng %s on %s"), THR_VERSION, system ? system : "Linux");
    cJSON *list = cJSON_AddArrayToObject(cli->summary, "devices");
    g_autoptr(GString) failed = g_string_new(NULL);
    for (guint i = 0; i < devices->len; i++) {
        const ThrDeviceInfo *device = devices->pdata[i];
        gboolean passed = FALSE;
        if (!thr_progress_update(&cli->progress, _("Checking"), (double)i / devices->len, error) ||
            !check_device(cli, list, device, &passed, error))
            return FALSE;
        if (!passed)
            g_string_append_printf(failed, "%s%s", failed->len ? ", " : "", device->name);
    }
    if (failed->len == 0)
        return TRUE;
    /* The report is wanted most when the command fails, which would otherwise drop it. */
    thr_cli_show_warnings(cli);
    if (!cli->json && !cli->quiet)
        g_print("%s", cli->text->str);
    return thr_fail(error, THR_ERROR_DEVICE, _("the check failed on %s"), failed->str);
}

static gboolean run(ThrCli *cli, GError **error)
{
    gboolean tune = FALSE;
    gboolean check = FALSE;
    const GOptionEntry options[] = {
        {"check", 0, 0, G_OPTION_ARG_NONE, &check,
         N_("Test every kernel on each device, or on --device, and remember the verdicts")},
        {"tune", 0, 0, G_OPTION_ARG_NONE, &tune,
         N_("Time the device now, and remember its best lane width and work-group size")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_NO_OPERAND, error))
        return FALSE;
    if (check && tune)
        return thr_cli_usage_error(error, _("give --check or --tune, not both"));
    return check ? check_devices(cli, error) : list_devices(cli, tune, error);
}

const ThrCommand thr_devices_command = {
    .name = "devices",
    .operands = "",
    .purpose = N_("List the OpenCL devices, and mark the one that would be used."),
    .run = run,
};
