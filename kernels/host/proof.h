/* A device proves each kernel before it builds it for a user's work. This part decides when that is
 * due, and keeps the verdicts in the cache by device, driver and kernel sources. The trials need
 * whole scenes, so they are in app/check/. */
#pragma once

#include "kernels/host/device.h"

/* Names a kernel with its file and options, as in "crowd/move.cl:touch". It is never freed. */
const char *thr_kernel_label(const char *file, const char *name, const char *defines);

typedef struct {
    GPtrArray *passed; /* labels */
    char *fault;       /* how the device failed, or NULL */
} ThrVerdict;

void thr_verdict_clear(ThrVerdict *verdict);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrVerdict, thr_verdict_clear)

/* Adds to what has passed at the device's work size, and replaces any earlier fault. */
void thr_verdict_save(const ThrVerdict *verdict, const ThrDeviceInfo *info);

/* Tries a kernel at the device's work size, and fills in `verdict`. Fails if it came to none. */
typedef gboolean (*ThrProver)(const ThrDeviceInfo *info, const char *label, ThrVerdict *verdict,
                              GError **error);

/* As thr_device_open(), but passes over devices with a fault. One that shows a fault later fails,
 * and thr_device_fall_back() gives the next. */
ThrDevice *thr_device_open_with_prover(const char *choice, ThrProver prover, ThrReport *report,
                                       GError **error);

/* How a trial follows the kernels. Either function may be NULL. */
typedef struct {
    void (*building)(const char *label, gpointer data);
    void (*launching)(const char *label, gpointer data);
    gpointer data;
    gboolean rehearses; /* nothing is built or launched, which shows cheaply what would be built */
} ThrKernelWatch;

void thr_device_set_watch(ThrDevice *device, ThrKernelWatch watch);
