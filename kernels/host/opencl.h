/* The OpenCL objects behind this folder's handles. Nothing outside the folder includes this. */
#pragma once

#include "kernels/host/buffer.h"

#include <CL/cl.h>

struct ThrDevice {
    gatomicrefcount references;
    ThrDeviceInfo info;
    cl_device_id id;
    cl_context context;
    cl_command_queue queue;
    guint group_size;
    GHashTable *programs; /* cl_program by cache key */
    GError *failure;      /* the first since the last report */
};

struct ThrBuffer {
    ThrDevice *device;
    cl_mem memory; /* NULL if it could not be made */
    gsize size;
};

/* Remembers a failed `status` of `what`, and says whether the device is still free of failures. */
gboolean thr_device_accept(ThrDevice *device, cl_int status, const char *what);

/* The built program of an embedded file, which the device owns. */
cl_program thr_device_program(ThrDevice *device, const char *file, const char *defines,
                              GError **error);
