#include "kernels/host/tuning.h"

#include "base/error.h"
#include "kernels/host/kernel.h"
#include "kernels/host/opencl.h"

#include <string.h>

#define PROBE_ITEMS 65536
#define PROBE_REACH 128
#define PROBE_REPEATS 7
/* A rival must take at most this share of the time in each bout, lest noise be remembered. */
#define BOUTS 4
#define CLEAR_WIN 0.8

typedef struct {
    guint32 lane_width, group_size;
} Shape;

static const guint lane_widths[] = {1, 8, 16};
static const guint cpu_group_sizes[] = {8, 32, 128};
static const guint gpu_group_sizes[] = {64, 128, 256};

void thr_device_recall_shape(ThrDevice *device)
{
    g_autofree char *path = thr_cache_path(device, "shapes", "");
    g_autoptr(GBytes) bytes = thr_cache_load(path);
    if (!bytes || g_bytes_get_size(bytes) != sizeof(Shape))
        return;
    Shape shape;
    memcpy(&shape, g_bytes_get_data(bytes, NULL), sizeof shape);
    thr_device_set_shape(device, shape.lane_width, shape.group_size);
}

/* The least of several times, in microseconds; the greatest number if the device cannot do it. */
static gint64 time_probe(ThrDevice *device, Shape shape)
{
    thr_device_set_shape(device, shape.lane_width, shape.group_size);
    g_autoptr(ThrKernel) probe = thr_kernel_new(device, "common/probe.cl", "probe", NULL);
    g_autoptr(ThrBuffer) places = thr_buffer_new_words(device, PROBE_ITEMS + PROBE_REACH);
    g_autoptr(ThrBuffer) sums = thr_buffer_new_words(device, PROBE_ITEMS);
    gint64 least = G_MAXINT64;
    for (int repeat = 0; repeat < PROBE_REPEATS; repeat++) {
        gint64 start = g_get_monotonic_time();
        THR_RUN(probe, thr_kernel_blocks(probe, PROBE_ITEMS), THR_BUFFER(places),
                THR_UINT(PROBE_ITEMS), THR_UINT(PROBE_REACH), THR_BUFFER(sums));
        if (!thr_device_finish(device, NULL))
            return G_MAXINT64;
        least = MIN(least, g_get_monotonic_time() - start);
    }
    return least;
}

static void challenge(ThrDevice *device, Shape rival, Shape *best)
{
    gboolean wins = memcmp(&rival, best, sizeof rival) != 0;
    for (int bout = 0; bout < BOUTS && wins; bout++)
        wins = time_probe(device, rival) < CLEAR_WIN * time_probe(device, *best);
    if (wins)
        *best = rival;
}

void thr_device_set_saving(ThrDevice *device, gboolean saves)
{
    device->skips_saving = !saves;
}

void thr_device_tune(ThrDevice *device)
{
    if (!device->shape_is_settled)
        thr_device_tune_again(device);
}

void thr_device_tune_again(ThrDevice *device)
{
    if (device->failure)
        return;
    Shape best = {device->info.lane_width, device->info.group_size};
    thr_device_set_saving(device, FALSE);
    /* The probe needs few registers, so it cannot show what wide lanes would cost a GPU. */
    for (guint i = 0; i < G_N_ELEMENTS(lane_widths) && !device->info.is_gpu; i++)
        challenge(device, (Shape){lane_widths[i], best.group_size}, &best);
    const guint *sizes = device->info.is_gpu ? gpu_group_sizes : cpu_group_sizes;
    for (guint i = 0; i < G_N_ELEMENTS(cpu_group_sizes); i++)
        challenge(device, (Shape){best.lane_width, sizes[i]}, &best);

    thr_device_set_saving(device, TRUE);
    thr_device_set_shape(device, best.lane_width, best.group_size);
    thr_device_drop_filler(device); /* it was built in a shape that was only being tried */
    g_autofree char *path = thr_cache_path(device, "shapes", "");
    thr_cache_save(path, &best, sizeof best);
}

ThrDevice *thr_device_fall_back(const ThrDevice *device, const GError *failure, ThrReport *report)
{
    if (!device->info.is_gpu || !(g_error_matches(failure, THR_ERROR, THR_ERROR_DEVICE) ||
                                  g_error_matches(failure, THR_ERROR, THR_ERROR_LIMIT)))
        return NULL;
    ThrDevice *other = thr_device_open("cpu", NULL, NULL);
    if (other)
        thr_report_add(report, THR_WARNING, NULL, _("%s. Running on %s instead"), failure->message,
                       other->info.name);
    return other;
}
