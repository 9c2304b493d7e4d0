/* The OpenCL objects behind this folder's handles. Nothing outside the folder includes this.
 * Calls run one way: tuning, sort and mapping > buffer > kernel > program and device > cache. */
#pragma once

#include "kernels/host/kernel.h"

#include <CL/cl.h>

struct ThrKernel {
    ThrDevice *device;
    cl_kernel handle; /* NULL if it could not be made */
    const char *name; /* interned */
    guint lane_width;
    size_t group_size;
};

/* A work size, as thr_device_tune() saves it in this folder of the cache. */
#define WORK_SIZE_FOLDER "shapes"
typedef struct {
    guint32 lane_width, group_size;
} WorkSize;

struct ThrDevice {
    gatomicrefcount references;
    ThrDeviceInfo info;
    cl_device_id id;
    cl_context context;
    cl_command_queue queue;
    cl_command_queue side_queue; /* for reads that run beside the kernels */
    gboolean has_work_size;      /* set by the caller or by tuning */
    gboolean skips_saving;       /* built programs are not cached on disk */
    gboolean is_checked;         /* runs under Oclgrind's check for uninitialised values */
    GHashTable *programs;        /* cl_program by the path of its cached build */
    ThrKernel filler;            /* made when first needed; it holds no reference to the device */
    GError *failure;             /* the first since the last report */
};

struct ThrBuffer {
    ThrDevice *device;
    cl_mem memory; /* NULL if it could not be made */
    gsize size;
};

/* Records `status` if the call `what` failed. True if the device has no failure. */
gboolean thr_device_check(ThrDevice *device, cl_int status, const char *what);

/* The kernel behind thr_buffer_fill(), which the device owns. */
ThrKernel *thr_device_filler(ThrDevice *device);

/* The built program of an embedded file, which the device owns. */
cl_program thr_device_program(ThrDevice *device, const char *file, const char *defines,
                              GError **error);

/* The cache on disk holds checked files, each about one subject on one device and driver. A file
 * that is missing or damaged loads as NULL. One that cannot be saved costs only time. */
char *thr_cache_path(const ThrDevice *device, const char *folder, const char *subject);
GBytes *thr_cache_load(const char *path);
void thr_cache_save(const char *path, const void *bytes, gsize size);
