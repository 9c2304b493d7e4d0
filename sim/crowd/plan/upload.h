/* Tables on their way to a device. */
#pragma once

#include "kernels/host/buffer.h"

static inline gsize thr_array_bytes(const GArray *array)
{
    return (gsize)array->len * g_array_get_element_size((GArray *)array);
}

static inline ThrBuffer *thr_buffer_from_array(ThrDevice *device, const GArray *array)
{
    return thr_buffer_new(device, array->data, thr_array_bytes(array));
}
