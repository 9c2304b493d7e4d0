#include "base/error.h"
#include "kernels/host/opencl.h"

#include <string.h>

static void release_program(gpointer program)
{
    clReleaseProgram(program);
}

static void load_tuned_size(ThrDevice *device)
{
    g_autofree char *path = thr_cache_path(&device->info, WORK_SIZE_FOLDER, "");
    g_autoptr(GBytes) bytes = thr_cache_load(path);
    if (!bytes || g_bytes_get_size(bytes) != sizeof(WorkSize))
        return;
    WorkSize size;
    memcpy(&size, g_bytes_get_data(bytes, NULL), sizeof size);
    thr_device_set_work_size(device, size.lane_width, size.group_size);
}

/* Creates the context, unless the device fails the first of its trials. */
static gboolean start(ThrDevice *device, GError **error)
{
    /* A driver that crashes on starting thus does so in the child. */
    if (!thr_device_require_proof(device, thr_kernel_label(FILLER_FILE, FILLER_NAME, NULL), error))
        return FALSE;
    cl_int status = CL_SUCCESS;
    device->context = clCreateContext(NULL, 1, &device->id, NULL, NULL, &status);
    if (device->context)
        device->queue = clCreateCommandQueue(device->context, device->id, 0, &status);
    if (!device->queue) {
        device->info.unusable =
            g_strdup_printf(_("its driver would not start (OpenCL error %d)"), status);
        return thr_device_refuse(device, error);
    }
    device->side_queue = clCreateCommandQueue(device->context, device->id, 0, NULL);
    return TRUE;
}

/* Takes over the candidate's description. */
static ThrDevice *device_new(Candidate *candidate, const char *choice, ThrProver prover)
{
    ThrDevice *device = g_new0(ThrDevice, 1);
    g_atomic_ref_count_init(&device->references);
    device->info = candidate->info;
    candidate->info = (ThrDeviceInfo){0};
    device->id = candidate->id;
    device->choice = g_strdup(choice);
    /* Oclgrind is itself a test of the kernels, and would take hours over the trials. */
    gboolean is_oclgrind = g_str_equal(device->info.platform, "Oclgrind");
    device->prover = is_oclgrind ? NULL : prover;
    device->is_checked = is_oclgrind && g_getenv("OCLGRIND_UNINITIALIZED");
    device->programs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, release_program);
    device->proven = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    thr_device_set_work_size(device, 0, device->info.group_size);
    device->has_work_size = FALSE;
    load_tuned_size(device);
    return device;
}

char *thr_device_objection(const ThrDeviceInfo *info)
{
    if (info->unusable || !info->fault)
        return g_strdup(info->unusable);
    return g_strdup_printf(_("it failed its check (%s); \"throng devices --check\" tries it again"),
                           info->fault);
}

gboolean thr_device_refuse(const ThrDevice *device, GError **error)
{
    g_autofree char *objection = thr_device_objection(&device->info);
    return thr_fail(error, THR_ERROR_DEVICE,
                    _("%s cannot be used: %s. Choose another device, or install another OpenCL "
                      "driver, such as PoCL (on Debian: apt install pocl-opencl-icd)"),
                    device->info.name, objection);
}

void thr_device_pass_over(const ThrDevice *device, ThrReport *report)
{
    g_autofree char *objection = thr_device_objection(&device->info);
    thr_report_add(report, device->info.fault ? THR_WARNING : THR_NOTE, NULL,
                   _("%s was passed over: %s"), device->info.name, objection);
}

ThrDevice *thr_device_open_after(const ThrDevice *previous, const char *choice, ThrProver prover,
                                 ThrReport *report, GError **error)
{
    g_autoptr(GPtrArray) list = thr_device_list_chosen(choice, error);
    g_autoptr(GError) refusal = NULL;
    for (guint i = 0; list && i < list->len; i++) {
        Candidate *candidate = list->pdata[i];
        if (previous) {
            previous = candidate->info.number == previous->info.number ? NULL : previous;
            continue;
        }
        g_autoptr(ThrDevice) device = device_new(candidate, choice, prover);
        g_clear_error(&refusal);
        if (device->info.unusable ? thr_device_refuse(device, &refusal) : start(device, &refusal))
            return g_steal_pointer(&device);
        if (!device->info.unusable && !device->info.fault)
            break;
        if (i + 1 < list->len)
            thr_device_pass_over(device, report);
    }
    if (refusal)
        g_propagate_error(error, g_steal_pointer(&refusal));
    return NULL;
}

ThrDevice *thr_device_open(const char *choice, ThrReport *report, GError **error)
{
    return thr_device_open_after(NULL, choice, NULL, report, error);
}

ThrDevice *thr_device_open_with_prover(const char *choice, ThrProver prover, ThrReport *report,
                                       GError **error)
{
    return thr_device_open_after(NULL, choice, prover, report, error);
}

ThrDevice *thr_device_ref(ThrDevice *device)
{
    g_atomic_ref_count_inc(&device->references);
    return device;
}

void thr_device_unref(ThrDevice *device)
{
    if (!device || !g_atomic_ref_count_dec(&device->references))
        return;
    if (device->queue)
        clFinish(device->queue);
    g_clear_pointer(&device->filler.handle, clReleaseKernel);
    g_hash_table_unref(device->programs);
    g_clear_pointer(&device->side_queue, clReleaseCommandQueue);
    g_clear_pointer(&device->queue, clReleaseCommandQueue);
    g_clear_pointer(&device->context, clReleaseContext);
    g_hash_table_unref(device->proven);
    g_free(device->choice);
    g_clear_error(&device->failure);
    thr_device_info_clear(&device->info);
    g_free(device);
}

const ThrDeviceInfo *thr_device_info(const ThrDevice *device)
{
    return &device->info;
}

void thr_device_set_work_size(ThrDevice *device, guint lane_width, guint group_size)
{
    g_assert(lane_width <= 1 || lane_width == 8 || lane_width == 16);
    size_t largest = 1;
    QUERY(device->id, CL_DEVICE_MAX_WORK_GROUP_SIZE, largest);
    device->has_work_size = TRUE;
    if (lane_width)
        device->info.lane_width = lane_width;
    if (group_size)
        device->info.group_size = MIN(group_size, largest);
}

gboolean thr_device_check(ThrDevice *device, cl_int status, const char *what)
{
    if (status == CL_SUCCESS || device->failure)
        return !device->failure;
    if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_OUT_OF_HOST_MEMORY ||
        status == CL_INVALID_BUFFER_SIZE)
        return thr_fail(&device->failure, THR_ERROR_LIMIT,
                        _("%s has run out of memory; use fewer agents or another device"),
                        device->info.name);
    return thr_fail(&device->failure, THR_ERROR_DEVICE,
                    _("%s failed in %s (OpenCL error %d); try another device"), device->info.name,
                    what, status);
}

gboolean thr_device_flush(ThrDevice *device, GError **error)
{
    if (thr_device_check(device, clFlush(device->queue), "clFlush"))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&device->failure));
    return FALSE;
}

void thr_device_wait(ThrDevice *device)
{
    thr_device_check(device, clFinish(device->queue), "clFinish");
}

gboolean thr_device_finish(ThrDevice *device, GError **error)
{
    thr_device_wait(device);
    return thr_device_flush(device, error);
}
