/* The OpenCL objects behind this folder's handles. Nothing outside the folder includes this. */
#pragma once

#include "kernels/host/kernel.h"

#include <CL/cl.h>

struct ThrDevice {
    gatomicrefcount references;
    ThrDeviceInfo info;
    cl_device_id id;
    cl_context context;
    cl_command_queue queue;
    cl_command_queue side_queue; /* for reads that run beside the kernels */
    gboolean shape_is_settled;   /* by hand or by timing */
    gboolean skips_saving;       /* of builds */
    gboolean is_checked;         /* by Oclgrind, for uninitialised values */
    GHashTable *programs;        /* cl_program by the path of its cached build */
    ThrKernel *filler;           /* made when first needed; it holds no reference to the device */
    GError *failure;             /* the first since the last report */
};

struct ThrBuffer {
    ThrDevice *device;
    cl_mem memory; /* NULL if it could not be made */
    gsize size;
};

/* Remembers a failed `status` of `what`, and says whether the device is still free of failures. */
gboolean thr_device_accept(ThrDevice *device, cl_int status, const char *what);

/* The kernel behind thr_buffer_fill(), which the device owns, and its end. */
ThrKernel *thr_device_filler(ThrDevice *device);
void thr_device_drop_filler(ThrDevice *device);

/* The built program of an embedded file, which the device owns. */
cl_program thr_device_program(ThrDevice *device, const char *file, const char *defines,
                              GError **error);

/* The cache on disk holds checked files, each about one subject on one device and driver. A file
 * that is missing or damaged loads as NULL. One that cannot be saved costs only time. */
char *thr_cache_path(const ThrDevice *device, const char *folder, const char *subject);
GBytes *thr_cache_load(const char *path);
void thr_cache_save(const char *path, const void *bytes, gsize size);

/* Takes the shape that thr_device_tune() once found, if it has. */
void thr_device_recall_shape(ThrDevice *device);
