/* Preloaded by test-check.py, it makes PoCL's devices look like others, and spoils one of them.
 *
 * MOCK_DEVICES  a name for each device, with commas. "GPU" in it makes it one, and "Integrated"
 * makes it share the host's memory. MOCK_KERNEL   the kernel to spoil, on a device with "Spoiled"
 * in its name MOCK_TEXT     OpenCL C to put at the start of that kernel MOCK_DROPS    a kernel
 * whose launches do nothing, on any device MOCK_ABORTS   a kernel whose launch aborts the process,
 * likewise */
#include <CL/cl.h>
#include <dlfcn.h>
#include <glib.h>
#include <string.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

enum {
    MAX_DEVICES = 8
};

/* NULL for a device that is left as it is. */
static char *mock_name(cl_device_id device)
{
    cl_platform_id platform = NULL;
    cl_device_id devices[MAX_DEVICES];
    cl_uint count = 0;
    if (!g_getenv("MOCK_DEVICES"))
        return NULL;
    g_auto(GStrv) names = g_strsplit(g_getenv("MOCK_DEVICES"), ",", -1);
    REAL(clGetDeviceInfo)(device, CL_DEVICE_PLATFORM, sizeof(cl_platform_id), &platform, NULL);
    clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, MAX_DEVICES, devices, &count);
    for (guint i = 0; i < count && names[i]; i++) {
        if (devices[i] == device)
            return g_strdup(names[i]);
    }
    return NULL;
}

cl_int clGetDeviceInfo(cl_device_id device, cl_device_info param_name, size_t param_value_size,
                       void *param_value, size_t *param_value_size_ret)
{
    cl_int status = REAL(clGetDeviceInfo)(device, param_name, param_value_size, param_value,
                                          param_value_size_ret);
    g_autofree char *name = param_value ? mock_name(device) : NULL;
    if (name && param_name == CL_DEVICE_NAME)
        g_strlcpy(param_value, name, param_value_size);
    if (name && param_name == CL_DEVICE_TYPE)
        *(cl_device_type *)param_value =
            strstr(name, "GPU") ? CL_DEVICE_TYPE_GPU : CL_DEVICE_TYPE_CPU;
    if (name && param_name == CL_DEVICE_HOST_UNIFIED_MEMORY)
        *(cl_bool *)param_value = strstr(name, "Integrated") != NULL;
    return status;
}

cl_program clCreateProgramWithSource(cl_context context, cl_uint count, const char **strings,
                                     const size_t *lengths, cl_int *errcode_ret)
{
    cl_device_id device = NULL;
    clGetContextInfo(context, CL_CONTEXT_DEVICES, sizeof(cl_device_id), &device, NULL);
    g_autofree char *name = mock_name(device);
    g_autofree char *head = g_strconcat("KERNEL void ", g_getenv("MOCK_KERNEL"), "(", NULL);
    const char *kernel = strstr(strings[0], head);
    if (!name || !strstr(name, "Spoiled") || !kernel)
        return REAL(clCreateProgramWithSource)(context, count, strings, lengths, errcode_ret);
    g_autoptr(GString) source = g_string_new(strings[0]);
    g_string_insert(source, strchr(kernel, '{') + 1 - strings[0], g_getenv("MOCK_TEXT"));
    return REAL(clCreateProgramWithSource)(context, 1, (const char **)&source->str, NULL,
                                           errcode_ret);
}

/* NOLINTNEXTLINE(readability-function-size): the parameters are those of OpenCL */
cl_int clEnqueueNDRangeKernel(cl_command_queue command_queue, cl_kernel kernel, cl_uint work_dim,
                              const size_t *global_work_offset, const size_t *global_work_size,
                              const size_t *local_work_size, cl_uint num_events_in_wait_list,
                              const cl_event *event_wait_list, cl_event *event)
{
    char name[100] = "";
    clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name, name, NULL);
    if (g_strcmp0(name, g_getenv("MOCK_ABORTS")) == 0)
        g_abort();
    if (g_strcmp0(name, g_getenv("MOCK_DROPS")) == 0)
        return CL_SUCCESS;
    return REAL(clEnqueueNDRangeKernel)(command_queue, kernel, work_dim, global_work_offset,
                                        global_work_size, local_work_size, num_events_in_wait_list,
                                        event_wait_list, event);
}
