#include "kernels/host/kernel.h"

#include "kernels/host/opencl.h"

struct ThrKernel {
    ThrDevice *device;
    cl_kernel handle; /* NULL if it could not be made */
    char *name;
    guint lane_width;
    size_t group_size;
};

static ThrKernel *make_kernel(ThrDevice *device, const char *file, const char *name,
                              const char *defines)
{
    ThrKernel *kernel = g_new0(ThrKernel, 1);
    kernel->device = device;
    kernel->name = g_strdup(name);
    kernel->lane_width = device->info.lane_width;
    kernel->group_size = device->info.group_size;
    if (device->failure)
        return kernel;

    cl_program program = thr_device_program(device, file, defines, &device->failure);
    if (program) {
        cl_int status = CL_SUCCESS;
        kernel->handle = clCreateKernel(program, name, &status);
        thr_device_accept(device, status, name);
    }
    return kernel;
}

static void unmake_kernel(ThrKernel *kernel)
{
    if (kernel->handle)
        clReleaseKernel(kernel->handle);
    g_free(kernel->name);
    g_free(kernel);
}

ThrKernel *thr_kernel_new(ThrDevice *device, const char *file, const char *name,
                          const char *defines)
{
    return make_kernel(thr_device_ref(device), file, name, defines);
}

void thr_kernel_free(ThrKernel *kernel)
{
    if (!kernel)
        return;
    ThrDevice *device = kernel->device;
    unmake_kernel(kernel);
    thr_device_unref(device);
}

ThrKernel *thr_device_filler(ThrDevice *device)
{
    if (device->filler && !device->filler->handle)
        thr_device_drop_filler(device);
    if (!device->filler)
        device->filler = make_kernel(device, "common/sort.cl", "fill_words", NULL);
    return device->filler;
}

void thr_device_drop_filler(ThrDevice *device)
{
    g_clear_pointer(&device->filler, unmake_kernel);
}

gsize thr_kernel_blocks(const ThrKernel *kernel, gsize count)
{
    return (count + kernel->lane_width - 1) / kernel->lane_width;
}

gsize thr_kernel_fill_groups(const ThrKernel *kernel, gsize items)
{
    return (items + kernel->group_size - 1) / kernel->group_size * kernel->group_size;
}

static cl_int set_argument(ThrKernel *kernel, guint index, const ThrArgument *argument)
{
    if (argument->value)
        return clSetKernelArg(kernel->handle, index, argument->size, argument->value);
    return clSetKernelArg(kernel->handle, index, sizeof(cl_mem),
                          argument->buffer ? &argument->buffer->memory : NULL);
}

void thr_kernel_run(ThrKernel *kernel, gsize items, const ThrArgument *arguments, guint count)
{
    ThrDevice *device = kernel->device;
    if (items == 0 || device->failure)
        return;
    cl_int status = CL_SUCCESS;
    for (guint i = 0; i < count && status == CL_SUCCESS; i++)
        status = set_argument(kernel, i, &arguments[i]);

    size_t total = thr_kernel_fill_groups(kernel, items);
    if (status == CL_SUCCESS)
        status = clEnqueueNDRangeKernel(device->queue, kernel->handle, 1, NULL, &total,
                                        &kernel->group_size, 0, NULL, NULL);
    thr_device_accept(device, status, kernel->name);
}
