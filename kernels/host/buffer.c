#include "kernels/host/opencl.h"

/* OpenCL has no empty buffers. */
enum {
    SMALLEST_SIZE = 64
};

ThrBuffer *thr_buffer_new(ThrDevice *device, const void *bytes, gsize size)
{
    ThrBuffer *buffer = g_new0(ThrBuffer, 1);
    buffer->device = thr_device_ref(device);
    buffer->size = size;

    gboolean copies = bytes && size > 0;
    gsize room = copies ? size : MAX((size + 3) / 4 * 4, SMALLEST_SIZE);
    /* Unless the host fills a buffer, Oclgrind takes it for the last one at its address. */
    gboolean host_fills = device->is_checked || device->watch.rehearses;
    g_autofree void *zeros = !copies && host_fills ? g_try_malloc0(room) : NULL;
    if (zeros) {
        bytes = zeros;
        copies = TRUE;
    }
    cl_mem_flags flags = CL_MEM_READ_WRITE | (copies ? CL_MEM_COPY_HOST_PTR : 0);
    cl_int status = CL_SUCCESS;
    if (room > device->info.largest_buffer)
        status = CL_INVALID_BUFFER_SIZE;
    else
        buffer->memory =
            clCreateBuffer(device->context, flags, room, copies ? (void *)bytes : NULL, &status);
    if (thr_device_check(device, status, "clCreateBuffer") && !copies)
        thr_buffer_fill(buffer, 0, room, 0);
    return buffer;
}

ThrBuffer *thr_buffer_new_words(ThrDevice *device, gsize count)
{
    return thr_buffer_new(device, NULL, count * sizeof(guint32));
}

void thr_buffer_free(ThrBuffer *buffer)
{
    if (!buffer)
        return;
    if (buffer->memory)
        clReleaseMemObject(buffer->memory);
    thr_device_unref(buffer->device);
    g_free(buffer);
}

gsize thr_buffer_size(const ThrBuffer *buffer)
{
    return buffer->size;
}

/* By a kernel: clEnqueueFillBuffer() is slow on PoCL, and Oclgrind loses track of what it writes.
 */
void thr_buffer_fill(ThrBuffer *buffer, gsize offset, gsize size, guint32 word)
{
    ThrKernel *fill = thr_device_filler(buffer->device);
    THR_RUN(fill, thr_kernel_blocks(fill, size / sizeof word), THR_BUFFER(buffer),
            THR_UINT(offset / sizeof word), THR_UINT(size / sizeof word), THR_VALUE(word));
}

void thr_buffer_copy(ThrBuffer *to, gsize to_offset, const ThrBuffer *from, gsize from_offset,
                     gsize size)
{
    ThrDevice *device = to->device;
    if (size == 0 || device->failure)
        return;
    /* Oclgrind would take a copy into a part for uninitialised. */
    if (device->is_checked) {
        g_autofree void *bytes = g_malloc(size);
        if (thr_readback_finish(thr_readback_start(from, from_offset, size, bytes)))
            thr_buffer_write(to, to_offset, size, bytes);
        return;
    }
    cl_int status = clEnqueueCopyBuffer(device->queue, from->memory, to->memory, from_offset,
                                        to_offset, size, 0, NULL, NULL);
    thr_device_check(device, status, "clEnqueueCopyBuffer");
}

void thr_buffer_write(ThrBuffer *buffer, gsize offset, gsize size, const void *bytes)
{
    ThrDevice *device = buffer->device;
    if (size == 0 || device->failure)
        return;
    /* After a write to a part, Oclgrind would take all the rest for uninitialised. */
    g_autofree guint8 *whole = device->is_checked ? g_malloc(buffer->size) : NULL;
    if (whole) {
        if (!thr_readback_finish(thr_readback_start(buffer, 0, buffer->size, whole)))
            return;
        memcpy(whole + offset, bytes, size);
        bytes = whole;
        offset = 0;
        size = buffer->size;
    }
    cl_int status = clEnqueueWriteBuffer(device->queue, buffer->memory, CL_TRUE, offset, size,
                                         bytes, 0, NULL, NULL);
    thr_device_check(device, status, "clEnqueueWriteBuffer");
}

gboolean thr_buffer_read(const ThrBuffer *buffer, gsize offset, gsize size, void *bytes,
                         GError **error)
{
    ThrDevice *device = buffer->device;
    if (size > 0 && !device->failure) {
        cl_int status = clEnqueueReadBuffer(device->queue, buffer->memory, CL_TRUE, offset, size,
                                            bytes, 0, NULL, NULL);
        thr_device_check(device, status, "clEnqueueReadBuffer");
    }
    return thr_device_flush(device, error);
}

struct ThrReadback {
    ThrDevice *device;
    cl_event done;
};

static ThrReadback *new_readback(ThrDevice *device, cl_int status, cl_event done)
{
    if (!thr_device_check(device, status, "clEnqueueReadBuffer"))
        return NULL;
    ThrReadback *readback = g_new(ThrReadback, 1);
    *readback = (ThrReadback){thr_device_ref(device), done};
    return readback;
}

ThrReadback *thr_readback_start(const ThrBuffer *buffer, gsize offset, gsize size, void *bytes)
{
    ThrDevice *device = buffer->device;
    cl_event done = NULL;
    if (size == 0 || device->failure)
        return NULL;
    cl_int status = clEnqueueReadBuffer(device->queue, buffer->memory, CL_FALSE, offset, size,
                                        bytes, 0, NULL, &done);
    return new_readback(device, status, done);
}

ThrReadback *thr_readback_start_aside(const ThrBuffer *buffer, void *bytes)
{
    ThrDevice *device = buffer->device;
    cl_event ready = NULL;
    cl_event done = NULL;
    if (buffer->size == 0 || device->failure || !device->side_queue ||
        clEnqueueMarkerWithWaitList(device->queue, 0, NULL, &ready) != CL_SUCCESS)
        return thr_readback_start(buffer, 0, buffer->size, bytes);
    clFlush(device->queue);
    cl_int status = clEnqueueReadBuffer(device->side_queue, buffer->memory, CL_FALSE, 0,
                                        buffer->size, bytes, 1, &ready, &done);
    clFlush(device->side_queue);
    clReleaseEvent(ready);
    return new_readback(device, status, done);
}

gboolean thr_readback_finish(ThrReadback *readback)
{
    if (!readback)
        return FALSE;
    gboolean succeeded =
        thr_device_check(readback->device, clWaitForEvents(1, &readback->done), "clWaitForEvents");
    clReleaseEvent(readback->done);
    thr_device_unref(readback->device);
    g_free(readback);
    return succeeded;
}
