#include "kernels/host/tuning.h"

#include "base/error.h"
#include "kernels/host/kernel.h"
#include "kernels/host/opencl.h"

#include <string.h>

#define PROBE_FILE "common/probe.cl"
#define PROBE_NAME "probe"
#define PROBE_ITEMS 65536
#define PROBE_REACH 128
#define PROBE_REPEATS 7
/* A candidate must take at most this share of the best time in every trial, so that timing noise is
 * never cached. */
#define TRIALS 4
#define WINNING_RATIO 0.8

static const guint lane_widths[] = {1, 8, 16};
static const guint cpu_group_sizes[] = {8, 32, 128};
static const guint gpu_group_sizes[] = {64, 128, 256};

/* The shortest of several runs, in microseconds; G_MAXINT64 if the device fails. */
static gint64 time_probe(ThrDevice *device, WorkSize size)
{
    thr_device_set_work_size(device, size.lane_width, size.group_size);
    g_autoptr(ThrKernel) probe = thr_kernel_new(device, PROBE_FILE, PROBE_NAME, NULL);
    g_autoptr(ThrBuffer) places = thr_buffer_new_words(device, PROBE_ITEMS + PROBE_REACH);
    g_autoptr(ThrBuffer) sums = thr_buffer_new_words(device, PROBE_ITEMS);
    gint64 shortest = G_MAXINT64;
    for (int repeat = 0; repeat < PROBE_REPEATS; repeat++) {
        gint64 start = g_get_monotonic_time();
        THR_RUN(probe, thr_kernel_blocks(probe, PROBE_ITEMS), THR_BUFFER(places),
                THR_UINT(PROBE_ITEMS), THR_UINT(PROBE_REACH), THR_BUFFER(sums));
        if (!thr_device_finish(device, NULL))
            return G_MAXINT64;
        shortest = MIN(shortest, g_get_monotonic_time() - start);
    }
    return shortest;
}

static void try_size(ThrDevice *device, WorkSize candidate, WorkSize *best)
{
    gboolean wins = memcmp(&candidate, best, sizeof candidate) != 0;
    for (int trial = 0; trial < TRIALS && wins; trial++)
        wins = time_probe(device, candidate) < WINNING_RATIO * time_probe(device, *best);
    if (wins)
        *best = candidate;
}

void thr_device_set_saving(ThrDevice *device, gboolean saves)
{
    device->skips_saving = !saves;
}

void thr_device_tune(ThrDevice *device)
{
    if (!device->has_work_size)
        thr_device_tune_again(device);
}

void thr_device_tune_again(ThrDevice *device)
{
    if (device->failure ||
        !thr_device_require_proof(device, thr_kernel_label(PROBE_FILE, PROBE_NAME, NULL),
                                  &device->failure))
        return;
    WorkSize best = {device->info.lane_width, device->info.group_size};
    thr_device_set_saving(device, FALSE);
    /* The probe needs few registers, so it cannot show what wide lanes would cost a GPU. */
    for (guint i = 0; i < G_N_ELEMENTS(lane_widths) && device->info.kind == THR_DEVICE_CPU; i++)
        try_size(device, (WorkSize){lane_widths[i], best.group_size}, &best);
    const guint *sizes = device->info.is_gpu ? gpu_group_sizes : cpu_group_sizes;
    for (guint i = 0; i < G_N_ELEMENTS(cpu_group_sizes); i++)
        try_size(device, (WorkSize){best.lane_width, sizes[i]}, &best);

    thr_device_set_saving(device, TRUE);
    thr_device_set_work_size(device, best.lane_width, best.group_size);
    /* The filler was built at a trial size. */
    g_clear_pointer(&device->filler.handle, clReleaseKernel);
    g_autofree char *path = thr_cache_path(&device->info, WORK_SIZE_FOLDER, "");
    thr_cache_save(path, &best, sizeof best);
}

ThrDevice *thr_device_fall_back(const ThrDevice *device, const GError *failure, ThrReport *report)
{
    if (device->prover && device->info.fault) {
        g_autoptr(ThrReport) later = thr_report_new();
        ThrDevice *next =
            thr_device_open_after(device, device->choice, device->prover, later, NULL);
        if (next)
            thr_device_pass_over(device, report);
        thr_report_add_all(report, later);
        return next;
    }
    if (!device->info.is_gpu || !(g_error_matches(failure, THR_ERROR, THR_ERROR_DEVICE) ||
                                  g_error_matches(failure, THR_ERROR, THR_ERROR_LIMIT)))
        return NULL;
    ThrDevice *other = thr_device_open_with_prover("cpu", device->prover, NULL, NULL);
    if (other)
        thr_report_add(report, THR_WARNING, NULL, _("%s. Running on %s instead"), failure->message,
                       other->info.name);
    return other;
}
