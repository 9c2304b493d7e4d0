/* OpenCL devices. A ThrDevice is a context with one in-order queue, for one thread at a time. */
#pragma once

#include "base/report.h"

/* In order of preference. */
typedef enum {
    THR_DEVICE_DISCRETE_GPU,
    THR_DEVICE_INTEGRATED_GPU,
    THR_DEVICE_CPU,
    THR_DEVICE_EMULATED, /* a GPU's driver that runs on the processor, such as llvmpipe */
} ThrDeviceKind;

typedef struct {
    guint number; /* as --device takes it */
    char *name;
    char *platform;
    char *driver;
    ThrDeviceKind kind;
    gboolean is_gpu; /* as its driver says */
    guint compute_units;
    guint64 memory;         /* bytes */
    guint64 largest_buffer; /* bytes */
    guint lane_width;       /* THR_LANES in kernels: 8 or 16 on a CPU, else 1 */
    guint group_size;       /* THR_GROUP_SIZE in kernels */
    char *unusable;         /* what it lacks, or NULL */
    char *fault;            /* how it failed its check, or NULL; see kernels/host/proof.h */
} ThrDeviceInfo;

typedef struct ThrDevice ThrDevice;

/* Every device as a ThrDeviceInfo. With no platform, fails and says what to install. */
GPtrArray *thr_device_list(GError **error);
/* Those that `choice` names, best first. It is "gpu", "cpu", a number, part of a name, or NULL for
 * all. Fails if there is none. */
GPtrArray *thr_device_list_chosen(const char *choice, GError **error);
/* Translated. */
const char *thr_device_kind_name(ThrDeviceKind kind);
/* Why the device is passed over, or NULL. The caller frees it. */
char *thr_device_objection(const ThrDeviceInfo *info);

/* The best of the chosen devices that starts, taken on trust. For a user's work, call
 * thr_device_open_checked() of app/check/check.h. */
ThrDevice *thr_device_open(const char *choice, ThrReport *report, GError **error);
ThrDevice *thr_device_ref(ThrDevice *device);
void thr_device_unref(ThrDevice *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrDevice, thr_device_unref)

const ThrDeviceInfo *thr_device_info(const ThrDevice *device);

/* Chooses the lane width (1, 8 or 16) and the work-group size of kernels made from now on; 0 keeps
 * what is set. Neither may change a result. */
void thr_device_set_work_size(ThrDevice *device, guint lane_width, guint group_size);

/* Queued work returns nothing. The device remembers its first failure and drops later work, until
 * one of these reports that failure and clears it. The first starts what is queued and returns at
 * once; the second waits for all of it. */
gboolean thr_device_flush(ThrDevice *device, GError **error);
gboolean thr_device_finish(ThrDevice *device, GError **error);
/* Waits for all of it too, but leaves any failure with the device. */
void thr_device_wait(ThrDevice *device);
