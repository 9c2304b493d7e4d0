#include "sim/crowd/advice/congestion.h"

#include "kernels/crowd/advice/congestion.h"
#include "kernels/host/sort.h"

#define PROGRAM "crowd/advice/congestion.cl"

struct ThrCongestionLimiter {
    ThrKernel *claim_places, *avoid_congestion, *grant_places;
    ThrBuffer *keys, *starts, *order;
    ThrSorter *sorter;
    guint side, key_count;
    gboolean disperses;
};

ThrCongestionLimiter *thr_congestion_limiter_new(ThrDevice *device, const ThrScene *scene,
                                                 const ThrCrowd *crowd)
{
    ThrCongestionLimiter *limiter = g_new0(ThrCongestionLimiter, 1);
    limiter->claim_places = thr_kernel_new(device, PROGRAM, "claim_places", crowd->defines);
    limiter->avoid_congestion = thr_kernel_new(device, PROGRAM, "avoid_congestion", crowd->defines);
    limiter->grant_places = thr_kernel_new(device, PROGRAM, "grant_places", crowd->defines);
    limiter->side = flow_side(MAX(scene->high.x - scene->low.x, scene->high.y - scene->low.y),
                              crowd->defines != NULL);
    limiter->key_count = 2 * limiter->side * limiter->side;
    limiter->disperses = scene->simulation.congestion == THR_CONGESTION_DISPERSE;

    guint items = 2 * crowd->shape.stride;
    limiter->keys = thr_buffer_new_words(device, items);
    limiter->order = thr_buffer_new_words(device, items);
    limiter->starts = thr_buffer_new_words(device, limiter->key_count + 1);
    limiter->sorter = thr_sorter_new(device, items, limiter->key_count);
    return limiter;
}

void thr_congestion_limiter_free(ThrCongestionLimiter *limiter)
{
    if (!limiter)
        return;
    thr_kernel_free(limiter->claim_places);
    thr_kernel_free(limiter->avoid_congestion);
    thr_kernel_free(limiter->grant_places);
    thr_buffer_free(limiter->keys);
    thr_buffer_free(limiter->starts);
    thr_buffer_free(limiter->order);
    thr_sorter_free(limiter->sorter);
    g_free(limiter);
}

static void count_residents(ThrCongestionLimiter *limiter, const ThrCrowd *crowd, guint home_column)
{
    THR_RUN_ON_CROWD(limiter->claim_places, crowd, THR_UINT(limiter->side), THR_UINT(home_column),
                     THR_BUFFER(limiter->keys));
    thr_sorter_sort(limiter->sorter, limiter->keys, 2 * crowd->shape.slots, limiter->key_count,
                    limiter->starts, limiter->order);
}

void thr_congestion_limiter_advise(ThrCongestionLimiter *limiter, const ThrCrowd *crowd)
{
    count_residents(limiter, crowd, COLUMN_X);
    THR_RUN_ON_CROWD(limiter->avoid_congestion, crowd, THR_UINT(limiter->side),
                     THR_BUFFER(limiter->starts), THR_UINT(limiter->disperses));
}

void thr_congestion_limiter_enforce(ThrCongestionLimiter *limiter, const ThrCrowd *crowd)
{
    count_residents(limiter, crowd, COLUMN_BEFORE_X);
    THR_RUN(limiter->grant_places, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(limiter->keys),
            THR_BUFFER(limiter->starts), THR_BUFFER(limiter->order));
}
