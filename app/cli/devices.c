#include "app/cli/cli.h"
#include "kernels/host/tuning.h"

static void summarise_device(ThrCli *cli, cJSON *list, const ThrDeviceInfo *device, gboolean chosen)
{
    cJSON *json = thr_cli_device_json(device);
    cJSON_AddBoolToObject(json, "chosen", chosen);
    if (device->unusable)
        cJSON_AddStringToObject(json, "unusable", device->unusable);
    cJSON_AddItemToArray(list, json);

    thr_cli_add_line(cli, "%c %u: %s (%s, %s)", chosen ? '*' : ' ', device->number, device->name,
                     device->is_gpu ? "GPU" : "CPU", device->platform);
    thr_cli_add_line(cli, _("     compute units: %u, memory: %.1f GiB, driver: %s"),
                     device->compute_units, (double)device->memory / (1 << 30), device->driver);
    if (chosen)
        thr_cli_add_line(cli, _("     lane width: %u, work-group size: %u"), device->lane_width,
                         device->group_size);
    if (device->unusable)
        thr_cli_add_line(cli, _("     passed over: %s"), device->unusable);
}

static gboolean run(ThrCli *cli, GError **error)
{
    gboolean tune = FALSE;
    const GOptionEntry options[] = {
        {"tune", 0, 0, G_OPTION_ARG_NONE, &tune,
         N_("Time the device now, and remember its best lane width and work-group size")},
        G_OPTION_ENTRY_NULL,
    };
    if (!thr_cli_parse(cli, options, THR_CLI_NO_OPERAND, error))
        return FALSE;
    g_autoptr(GPtrArray) devices = thr_device_list(error);
    if (!devices)
        return FALSE;
    g_autoptr(GError) refusal = NULL;
    g_autoptr(ThrDevice) chosen = thr_device_open(cli->device, cli->report, &refusal);
    if (refusal && tune) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return FALSE;
    }
    if (tune)
        thr_device_tune_again(chosen);
    if (refusal)
        thr_report_add(cli->report, THR_WARNING, NULL, "%s", refusal->message);
    cJSON *list = cJSON_AddArrayToObject(cli->summary, "devices");
    for (guint i = 0; i < devices->len; i++) {
        const ThrDeviceInfo *device = g_ptr_array_index(devices, i);
        gboolean is_chosen = chosen && thr_device_info(chosen)->number == device->number;
        summarise_device(cli, list, is_chosen ? thr_device_info(chosen) : device, is_chosen);
    }
    return TRUE;
}

const ThrCommand thr_devices_command = {
    .name = "devices",
    .operands = "",
    .purpose = N_("List the OpenCL devices, and mark the one that would be used."),
    .run = run,
};
