/* The OpenCL objects behind this folder's handles. Nothing outside the folder includes this.
 * Calls run one way: tuning, sort and mapping > buffer > kernel > program > device and proof >
 * cache. */
#pragma once

#include "kernels/host/kernel.h"
#include "kernels/host/proof.h"

#include <CL/cl.h>

#define QUERY(id, property, variable) \
    clGetDeviceInfo(id, property, sizeof(variable), &(variable), NULL)

/* What thr_device_list() holds: it starts with the description. */
typedef struct {
    ThrDeviceInfo info;
    cl_device_id id;
} Candidate;

void thr_device_info_clear(ThrDeviceInfo *info);

struct ThrKernel {
    ThrDevice *device;
    cl_kernel handle;  /* NULL if it could not be made */
    const char *label; /* from thr_kernel_label() */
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
    char *choice;                /* by which it was opened */
    ThrProver prover;            /* or NULL */
    GHashTable *proven;          /* the lines of its verdict that have been seen */
    ThrKernelWatch watch;
    GError *failure; /* the first since the last report */
};

struct ThrBuffer {
    ThrDevice *device;
    cl_mem memory; /* NULL if it could not be made */
    gsize size;
};

/* Records `status` if the call `what` failed. True if the device has no failure. */
gboolean thr_device_check(ThrDevice *device, cl_int status, const char *what);

/* The best of the chosen devices that starts; with `previous`, the best after that one. If none
 * comes after it, gives NULL without an error. */
ThrDevice *thr_device_open_after(const ThrDevice *previous, const char *choice, ThrProver prover,
                                 ThrReport *report, GError **error);
/* These state thr_device_objection(), as an error and in a report. */
gboolean thr_device_refuse(const ThrDevice *device, GError **error);
void thr_device_pass_over(const ThrDevice *device, ThrReport *report);

/* True at once if the device has no prover, or has passed this kernel's trial before. */
gboolean thr_device_require_proof(ThrDevice *device, const char *label, GError **error);
char *thr_verdict_load_fault(const ThrDeviceInfo *info);

/* The kernel behind thr_buffer_fill(), which the device owns. */
#define FILLER_FILE "common/sort.cl"
#define FILLER_NAME "fill_words"
ThrKernel *thr_device_filler(ThrDevice *device);

/* The built program of an embedded file, which the device owns. */
cl_program thr_device_program(ThrDevice *device, const char *file, const char *defines,
                              GError **error);

/* The cache on disk holds checked files, each about one subject on one device and driver. A file
 * that is missing or damaged loads as NULL. One that cannot be saved costs only time. */
char *thr_cache_path(const ThrDeviceInfo *info, const char *folder, const char *subject);
GBytes *thr_cache_load(const char *path);
void thr_cache_save(const char *path, const void *bytes, gsize size);
