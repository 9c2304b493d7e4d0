/* Lists the devices, and says which of them are meant and which is best. */
#include "base/error.h"
#include "kernels/host/opencl.h"

#include <string.h>

enum {
    MAX_PLATFORMS = 16,
    MAX_DEVICES = 64,
    CPU_GROUP_SIZE = 32,
    GPU_GROUP_SIZE = 128,
};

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

/* Graphics drivers that run on the processor, and simulators. Some call themselves GPUs. */
static gboolean is_emulated(const char *name)
{
    static const char *const marks[] = {"llvmpipe", "softpipe", "SwiftShader", "Basic Render",
                                        "Oclgrind"};
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (strcasestr(name, marks[i]))
            return TRUE;
    }
    return FALSE;
}

static ThrDeviceKind find_kind(const char *name, gboolean is_gpu, gboolean shares_host_memory)
{
    if (is_emulated(name))
        return THR_DEVICE_EMULATED;
    if (!is_gpu)
        return THR_DEVICE_CPU;
    return shares_host_memory ? THR_DEVICE_INTEGRATED_GPU : THR_DEVICE_DISCRETE_GPU;
}

const char *thr_device_kind_name(ThrDeviceKind kind)
{
    static const char *const names[] = {
        [THR_DEVICE_DISCRETE_GPU] = N_("GPU"),
        [THR_DEVICE_INTEGRATED_GPU] = N_("integrated GPU"),
        [THR_DEVICE_CPU] = N_("CPU"),
        [THR_DEVICE_EMULATED] = N_("emulated GPU"),
    };
    return _(names[kind]);
}

static Candidate *describe(cl_platform_id platform, cl_device_id id, guint number)
{
    char platform_name[1024] = "";
    cl_device_type type = 0;
    cl_uint vector_width = 1;
    cl_bool shares_host_memory = CL_FALSE;
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof platform_name - 1, platform_name, NULL);
    QUERY(id, CL_DEVICE_TYPE, type);
    QUERY(id, CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT, vector_width);
    QUERY(id, CL_DEVICE_HOST_UNIFIED_MEMORY, shares_host_memory);

    Candidate *candidate = g_new0(Candidate, 1);
    ThrDeviceInfo *info = &candidate->info;
    candidate->id = id;
    info->number = number;
    info->name = query_text(id, CL_DEVICE_NAME);
    info->platform = g_utf8_make_valid(platform_name, -1);
    info->driver = query_text(id, CL_DRIVER_VERSION);
    info->is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    info->kind = find_kind(info->name, info->is_gpu, shares_host_memory);
    info->lane_width = info->kind != THR_DEVICE_CPU ? 1 : vector_width >= 16 ? 16 : 8;
    info->group_size = info->is_gpu ? GPU_GROUP_SIZE : CPU_GROUP_SIZE;
    info->unusable = why_unusable(id);
    info->fault = thr_verdict_load_fault(info);
    QUERY(id, CL_DEVICE_MAX_COMPUTE_UNITS, info->compute_units);
    QUERY(id, CL_DEVICE_GLOBAL_MEM_SIZE, info->memory);
    QUERY(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, info->largest_buffer);
    return candidate;
}

void thr_device_info_clear(ThrDeviceInfo *info)
{
    g_free(info->name);
    g_free(info->platform);
    g_free(info->driver);
    g_free(info->unusable);
    g_free(info->fault);
}

static void free_candidate(gpointer candidate)
{
    thr_device_info_clear(candidate);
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
               "run on the processor (Debian and Ubuntu: apt install pocl-opencl-icd; Fedora: dnf "
               "install pocl)"));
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
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : (int)a->number - (int)b->number;
}

GPtrArray *thr_device_list_chosen(const char *choice, GError **error)
{
    g_autoptr(GPtrArray) list = thr_device_list(error);
    if (!list)
        return NULL;
    for (guint i = list->len; i-- > 0;) {
        if (!is_chosen(list->pdata[i], choice))
            g_ptr_array_remove_index(list, i);
    }
    if (list->len == 0) {
        thr_fail(error, THR_ERROR_DEVICE,
                 _("no OpenCL device matches \"%s\"; \"throng devices\" lists them"), choice);
        return NULL;
    }
    g_ptr_array_sort(list, compare_preference);
    return g_steal_pointer(&list);
}
