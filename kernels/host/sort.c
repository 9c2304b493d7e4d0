#include "kernels/host/sort.h"

#include "kernels/host/kernel.h"

/* A scan of no more than this is left to one work item, which saves two launches. */
#define SHORT_SCAN_CPU 32768
#define SHORT_SCAN_GPU 256

struct ThrSorter {
    ThrKernel *sum_runs;
    ThrKernel *scan_runs;
    ThrKernel *count_keys;
    ThrKernel *place_items;
    ThrBuffer *run_sums;
    ThrBuffer *ranks;
    guint short_scan;
};

/* About the square root, which balances the parallel passes against the serial one between them. */
static guint run_length(guint count)
{
    return MAX(16, 1U << (g_bit_storage(count) + 1) / 2);
}

ThrSorter *thr_sorter_new(ThrDevice *device, guint item_limit, guint key_limit)
{
    ThrSorter *sorter = g_new0(ThrSorter, 1);
    sorter->sum_runs = thr_kernel_new(device, "common/sort.cl", "sum_runs", NULL);
    sorter->scan_runs = thr_kernel_new(device, "common/sort.cl", "scan_runs", NULL);
    sorter->count_keys = thr_kernel_new(device, "common/sort.cl", "count_keys", NULL);
    sorter->place_items = thr_kernel_new(device, "common/sort.cl", "place_items", NULL);
    sorter->run_sums = thr_buffer_new(device, NULL, run_length(key_limit + 1) * sizeof(guint32));
    sorter->ranks = thr_buffer_new(device, NULL, item_limit * sizeof(guint32));
    sorter->short_scan = thr_device_info(device)->is_gpu ? SHORT_SCAN_GPU : SHORT_SCAN_CPU;
    return sorter;
}

void thr_sorter_free(ThrSorter *sorter)
{
    if (!sorter)
        return;
    thr_kernel_free(sorter->sum_runs);
    thr_kernel_free(sorter->scan_runs);
    thr_kernel_free(sorter->count_keys);
    thr_kernel_free(sorter->place_items);
    thr_buffer_free(sorter->run_sums);
    thr_buffer_free(sorter->ranks);
    g_free(sorter);
}

static void scan_runs(ThrSorter *sorter, ThrBuffer *values, guint count, guint length)
{
    THR_RUN(sorter->scan_runs, (count + length - 1) / length, THR_BUFFER(values), THR_UINT(count),
            THR_UINT(length), THR_BUFFER(sorter->run_sums));
}

void thr_sorter_scan(ThrSorter *sorter, ThrBuffer *values, guint count)
{
    if (count <= sorter->short_scan) {
        scan_runs(sorter, values, count, sorter->short_scan);
        return;
    }
    guint length = run_length(count);
    guint runs = (count + length - 1) / length;
    THR_RUN(sorter->sum_runs, runs, THR_BUFFER(values), THR_UINT(count), THR_UINT(length),
            THR_BUFFER(sorter->run_sums));
    scan_runs(sorter, sorter->run_sums, runs, runs);
    scan_runs(sorter, values, count, length);
}

void thr_sorter_sort(ThrSorter *sorter, const ThrBuffer *keys, guint item_count, guint key_count,
                     ThrBuffer *starts, ThrBuffer *order)
{
    thr_buffer_fill(starts, 0, (key_count + 1) * sizeof(guint32), 0);
    THR_RUN(sorter->count_keys, item_count, THR_BUFFER(keys), THR_UINT(item_count),
            THR_BUFFER(starts), THR_BUFFER(sorter->ranks));
    thr_sorter_scan(sorter, starts, key_count + 1);
    THR_RUN(sorter->place_items, item_count, THR_BUFFER(keys), THR_UINT(item_count),
            THR_BUFFER(starts), THR_BUFFER(sorter->ranks), THR_BUFFER(order));
}
