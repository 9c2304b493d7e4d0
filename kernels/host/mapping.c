#include "kernels/host/mapping.h"

#include "kernels/host/opencl.h"

const void *thr_buffer_map(const ThrBuffer *buffer, gsize size, GError **error)
{
    ThrDevice *device = buffer->device;
    void *bytes = NULL;
    if (!device->failure) {
        cl_int status;
        bytes = clEnqueueMapBuffer(device->queue, buffer->memory, CL_TRUE, CL_MAP_READ, 0, size, 0,
                                   NULL, NULL, &status);
        thr_device_check(device, status, "clEnqueueMapBuffer");
    }
    if (thr_device_flush(device, error))
        return bytes;
    thr_buffer_unmap(buffer, bytes);
    return NULL;
}

void thr_buffer_unmap(const ThrBuffer *buffer, const void *bytes)
{
    if (!bytes)
        return;
    cl_int status = clEnqueueUnmapMemObject(buffer->device->queue, buffer->memory, (void *)bytes, 0,
                                            NULL, NULL);
    thr_device_check(buffer->device, status, "clEnqueueUnmapMemObject");
}

static ThrBuffer *wrap(ThrDevice *device, cl_mem_flags access, void *bytes, gsize size)
{
    ThrBuffer *buffer = g_new0(ThrBuffer, 1);
    buffer->device = thr_device_ref(device);
    buffer->size = size;
    cl_int status;
    buffer->memory =
        clCreateBuffer(device->context, access | CL_MEM_USE_HOST_PTR, size, bytes, &status);
    thr_device_check(device, status, "clCreateBuffer");
    return buffer;
}

ThrBuffer *thr_buffer_borrow(ThrDevice *device, const void *bytes, gsize size)
{
    /* A GPU reads its own memory faster. */
    return device->info.is_gpu ? thr_buffer_new(device, bytes, size)
                               : wrap(device, CL_MEM_READ_ONLY, (void *)bytes, size);
}

ThrBuffer *thr_buffer_share(ThrDevice *device, void *bytes, gsize size)
{
    return wrap(device, CL_MEM_READ_WRITE, bytes, size);
}
