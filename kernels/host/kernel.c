#include "kernels/host/kernel.h"

#include "kernels/host/opencl.h"

static void init_kernel(ThrKernel *kernel, ThrDevice *device, const char *file, const char *name,
                        const char *defines)
{
    kernel->device = device;
    kernel->label = thr_kernel_label(file, name, defines);
    kernel->lane_width = device->info.lane_width;
    kernel->group_size = device->info.group_size;
    if (device->watch.building)
        device->watch.building(kernel->label, device->watch.data);
    if (device->failure || device->watch.rehearses)
        return;
    /* A work size that is only being timed gives no results. */
    if (!device->skips_saving && !thr_device_require_proof(device, kernel->label, &device->failure))
        return;

    cl_program program = thr_device_program(device, file, defines, &device->failure);
    if (program) {
        cl_int status = CL_SUCCESS;
        kernel->handle = clCreateKernel(program, name, &status);
        thr_device_check(device, status, name);
    }
}

ThrKernel *thr_kernel_new(ThrDevice *device, const char *file, const char *name,
                          const char *defines)
{
    ThrKernel *kernel = g_new0(ThrKernel, 1);
    init_kernel(kernel, thr_device_ref(device), file, name, defines);
    return kernel;
}

void thr_kernel_free(ThrKernel *kernel)
{
    if (!kernel)
        return;
    g_clear_pointer(&kernel->handle, clReleaseKernel);
    thr_device_unref(kernel->device);
    g_free(kernel);
}

ThrKernel *thr_device_filler(ThrDevice *device)
{
    if (!device->filler.handle)
        init_kernel(&device->filler, device, FILLER_FILE, FILLER_NAME, NULL);
    return &device->filler;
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
    if (items == 0 || device->failure || device->watch.rehearses)
        return;
    if (device->watch.launching)
        device->watch.launching(kernel->label, device->watch.data);
    cl_int status = CL_SUCCESS;
    for (guint i = 0; i < count && status == CL_SUCCESS; i++)
        status = set_argument(kernel, i, &arguments[i]);

    size_t total = thr_kernel_fill_groups(kernel, items);
    if (status == CL_SUCCESS)
        status = clEnqueueNDRangeKernel(device->queue, kernel->handle, 1, NULL, &total,
                                        &kernel->group_size, 0, NULL, NULL);
    thr_device_check(device, status, kernel->label);
}
