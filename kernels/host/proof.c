/* A verdict is two files of the cache: the fault, if there is one, and a line for each kernel that
 * has passed at some work size. Processes that save at once may lose lines, which are then proved
 * again. */
#include "kernels/host/embedded.h"
#include "kernels/host/opencl.h"

#include <glib/gstdio.h>
#include <string.h>

#define FAULT_FOLDER "faults"
#define PASSED_FOLDER "passed"

const char *thr_kernel_label(const char *file, const char *name, const char *defines)
{
    g_autofree char *label =
        g_strconcat(file, ":", name, defines && *defines ? " " : NULL, defines, NULL);
    return g_intern_string(label);
}

void thr_verdict_clear(ThrVerdict *verdict)
{
    g_clear_pointer(&verdict->passed, g_ptr_array_unref);
    g_clear_pointer(&verdict->fault, g_free);
}

static char *verdict_path(const ThrDeviceInfo *info, const char *folder)
{
    g_autofree char *subject = g_strconcat(THR_VERSION, thr_embedded_digest(), NULL);
    return thr_cache_path(info, folder, subject);
}

static char *load_text(const ThrDeviceInfo *info, const char *folder)
{
    g_autofree char *path = verdict_path(info, folder);
    g_autoptr(GBytes) bytes = thr_cache_load(path);
    return bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}

static void save_text(const ThrDeviceInfo *info, const char *folder, const char *text)
{
    g_autofree char *path = verdict_path(info, folder);
    if (text && *text)
        thr_cache_save(path, text, strlen(text));
    else
        g_unlink(path);
}

char *thr_verdict_load_fault(const ThrDeviceInfo *info)
{
    return load_text(info, FAULT_FOLDER);
}

static char *passed_line(const ThrDeviceInfo *info, const char *label)
{
    return g_strdup_printf("%u %u %s", info->lane_width, info->group_size, label);
}

static void load_passed(GHashTable *lines, const ThrDeviceInfo *info)
{
    g_autofree char *text = load_text(info, PASSED_FOLDER);
    g_autofree char **loaded = g_strsplit(text ? text : "", "\n", -1);
    for (char **line = loaded; *line; line++)
        g_hash_table_add(lines, *line);
}

static void add_passed(GHashTable *lines, const ThrVerdict *verdict, const ThrDeviceInfo *info)
{
    for (guint i = 0; i < verdict->passed->len; i++)
        g_hash_table_add(lines, passed_line(info, verdict->passed->pdata[i]));
}

void thr_verdict_save(const ThrVerdict *verdict, const ThrDeviceInfo *info)
{
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!verdict->fault) {
        load_passed(lines, info);
        add_passed(lines, verdict, info);
    }
    g_autofree char **list = (char **)g_hash_table_get_keys_as_array(lines, NULL);
    g_autofree char *text = g_strjoinv("\n", list);
    save_text(info, PASSED_FOLDER, text);
    save_text(info, FAULT_FOLDER, verdict->fault);
}

static gboolean has_passed(ThrDevice *device, const char *label)
{
    g_autofree char *line = passed_line(&device->info, label);
    if (!g_hash_table_contains(device->proven, line))
        load_passed(device->proven, &device->info);
    return g_hash_table_contains(device->proven, line);
}

gboolean thr_device_require_proof(ThrDevice *device, const char *label, GError **error)
{
    ThrDeviceInfo *info = &device->info;
    if (!device->prover || (!info->fault && has_passed(device, label)))
        return TRUE;
    /* Another process may have found one since the device was listed. */
    if (!info->fault)
        info->fault = thr_verdict_load_fault(info);
    if (!info->fault) {
        g_auto(ThrVerdict) verdict = {0};
        if (!device->prover(info, label, &verdict, error))
            return FALSE;
        thr_verdict_save(&verdict, info);
        add_passed(device->proven, &verdict, info);
        info->fault = g_steal_pointer(&verdict.fault);
    }
    return !info->fault || thr_device_refuse(device, error);
}

void thr_device_set_watch(ThrDevice *device, ThrKernelWatch watch)
{
    device->watch = watch;
}
