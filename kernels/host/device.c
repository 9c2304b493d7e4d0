#include "base/error.h"
#include "kernels/host/opencl.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_PLATFORMS = 16,
    MAX_DEVICES = 64,
    CPU_GROUP_SIZE = 32,
    GPU_GROUP_SIZE = 128,
};

/* Starts with its description, so that a list of these is a list of ThrDeviceInfo. */
typedef struct {
    ThrDeviceInfo info;
    cl_device_id id;
} Candidate;

#define QUERY(id, property, variable) \
    clGetDeviceInfo(id, property, sizeof(variable), &(variable), NULL)

static char *query_text(cl_device_id id, cl_device_info property)
{
    char text[1024] = "";
    clGetDeviceInfo(id, property, sizeof text - 1, text, NULL);
    return g_strstrip(g_utf8_make_valid(text, -1));
}

static char *why_unusable(cl_device_id id)
{
    cl_bool available = CL_FALSE;
    cl_bool compiles = CL_FALSE;
    QUERY(id, CL_DEVICE_AVAILABLE, available);
    QUERY(id, CL_DEVICE_COMPILER_AVAILABLE, compiles);
    g_autofree char *version = query_text(id, CL_DEVICE_VERSION);
    if (!available)
        return g_strdup(_("it is not available"));
    if (!compiles)
        return g_strdup(_("its driver has no compiler"));
    if (g_str_has_prefix(version, "OpenCL 1.0") || g_str_has_prefix(version, "OpenCL 1.1"))
        return g_strdup(_("it is older than OpenCL 1.2"));
    return NULL;
}

static Candidate *describe(cl_platform_id platform, cl_device_id id, guint number)
{
    char platform_name[1024] = "";
    cl_device_type type = 0;
    cl_uint vector_width = 1;
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof platform_name - 1, platform_name, NULL);
    QUERY(id, CL_DEVICE_TYPE, type);
    QUERY(id, CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT, vector_width);

    Candidate *candidate = g_new0(Candidate, 1);
    ThrDeviceInfo *info = &candidate->info;
    candidate->id = id;
    info->number = number;
    info->name = query_text(id, CL_DEVICE_NAME);
    info->platform = g_utf8_make_valid(platform_name, -1);
    info->driver = query_text(id, CL_DRIVER_VERSION);
    info->is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    info->lane_width = info->is_gpu ? 1 : vector_width >= 16 ? 16 : 8;
    info->group_size = info->is_gpu ? GPU_GROUP_SIZE : CPU_GROUP_SIZE;
    info->unusable = why_unusable(id);
    QUERY(id, CL_DEVICE_MAX_COMPUTE_UNITS, info->compute_units);
    QUERY(id, CL_DEVICE_GLOBAL_MEM_SIZE, info->memory);
    QUERY(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, info->largest_buffer);
    return candidate;
}

static void clear_info(ThrDeviceInfo *info)
{
    g_free(info->name);
    g_free(info->platform);
    g_free(info->driver);
    g_free(info->unusable);
}

static void free_candidate(gpointer candidate)
{
    clear_info(candidate);
    g_free(candidate);
}

GPtrArray *thr_device_list(GError **error)
{
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(free_candidate);
    cl_platform_id platforms[MAX_PLATFORMS];
    cl_uint platform_count = 0;
    if (clGetPlatformIDs(MAX_PLATFORMS, platforms, &platform_count) != CL_SUCCESS)
        platform_count = 0;
    for (guint p = 0; p < MIN(platform_count, MAX_PLATFORMS); p++) {
        cl_device_id ids[MAX_DEVICES];
        cl_uint count = 0;
        if (clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, MAX_DEVICES, ids, &count))
            continue;
        for (guint d = 0; d < MIN(count, MAX_DEVICES); d++)
            g_ptr_array_add(list, describe(platforms[p], ids[d], list->len));
    }
    if (list->len > 0)
        return g_steal_pointer(&list);
    thr_fail(error, THR_ERROR_DEVICE,
             _("no OpenCL device was found; install your graphics card's OpenCL driver, or PoCL to "
               "run on the processor (on Debian: apt install pocl-opencl-icd)"));
    return NULL;
}

static gboolean is_chosen(const ThrDeviceInfo *info, const char *choice)
{
    guint64 number = 0;
    if (!choice)
        return TRUE;
    if (g_ascii_strcasecmp(choice, "gpu") == 0)
        return info->is_gpu;
    if (g_ascii_strcasecmp(choice, "cpu") == 0)
        return !info->is_gpu;
    if (g_ascii_string_to_unsigned(choice, 10, 0, MAX_DEVICES, &number, NULL))
        return info->number == number;
    return strcasestr(info->name, choice) || strcasestr(info->platform, choice);
}

static int compare_preference(gconstpointer left, gconstpointer right)
{
    const ThrDeviceInfo *a = *(ThrDeviceInfo *const *)left;
    const ThrDeviceInfo *b = *(ThrDeviceInfo *const *)right;
    return a->is_gpu != b->is_gpu ? b->is_gpu - a->is_gpu : (int)a->number - (int)b->number;
}

static void release_program(gpointer program)
{
    clReleaseProgram(program);
}

static void load_tuned_size(ThrDevice *device)
{
    g_autofree char *path = thr_cache_path(device, WORK_SIZE_FOLDER, "");
    g_autoptr(GBytes) bytes = thr_cache_load(path);
    if (!bytes || g_bytes_get_size(bytes) != sizeof(WorkSize))
        return;
    WorkSize size;
    memcpy(&size, g_bytes_get_data(bytes, NULL), sizeof size);
    thr_device_set_work_size(device, size.lane_width, size.group_size);
}

/* Takes over the candidate's description, or else notes in it why it cannot be used. */
static ThrDevice *start(Candidate *candidate)
{
    cl_int status = CL_SUCCESS;
    cl_context context = clCreateContext(NULL, 1, &candidate->id, NULL, NULL, &status);
    cl_command_queue queue =
        context ? clCreateCommandQueue(context, candidate->id, 0, &status) : NULL;
    if (!queue) {
        if (context)
            clReleaseContext(context);
        candidate->info.unusable =
            g_strdup_printf(_("its driver would not start (OpenCL error %d)"), status);
        return NULL;
    }
    ThrDevice *device = g_new0(ThrDevice, 1);
    g_atomic_ref_count_init(&device->references);
    device->info = candidate->info;
    candidate->info = (ThrDeviceInfo){0};
    device->id = candidate->id;
    device->is_checked =
        g_str_equal(device->info.platform, "Oclgrind") && g_getenv("OCLGRIND_UNINITIALIZED");
    device->context = context;
    device->queue = queue;
    device->side_queue = clCreateCommandQueue(context, candidate->id, 0, NULL);
    device->programs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, release_program);
    thr_device_set_work_size(device, 0, device->info.group_size);
    device->has_work_size = FALSE;
    load_tuned_size(device);
    return device;
}

ThrDevice *thr_device_open(const char *choice, ThrReport *report, GError **error)
{
    g_autoptr(GPtrArray) list = thr_device_list(error);
    if (!list)
        return NULL;
    g_ptr_array_sort(list, compare_preference);
    const ThrDeviceInfo *refused = NULL;
    for (guint i = 0; i < list->len; i++) {
        Candidate *candidate = list->pdata[i];
        if (!is_chosen(&candidate->info, choice))
            continue;
        ThrDevice *device = candidate->info.unusable ? NULL : start(candidate);
        if (device)
            return device;
        refused = &candidate->info;
        thr_report_add(report, THR_NOTE, NULL, _("%s was passed over: %s"), refused->name,
                       refused->unusable);
    }
    if (refused)
        thr_fail(error, THR_ERROR_DEVICE,
                 _("%s cannot be used: %s; choose another device, or install PoCL (on Debian: "
                   "apt install pocl-opencl-icd)"),
                 refused->name, refused->unusable);
    else
        thr_fail(error, THR_ERROR_DEVICE,
                 _("no OpenCL device matches \"%s\"; \"throng devices\" lists them"), choice);
    return NULL;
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
    clFinish(device->queue);
    g_clear_pointer(&device->filler.handle, clReleaseKernel);
    g_hash_table_unref(device->programs);
    g_clear_pointer(&device->side_queue, clReleaseCommandQueue);
    clReleaseCommandQueue(device->queue);
    clReleaseContext(device->context);
    g_clear_error(&device->failure);
    clear_info(&device->info);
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
