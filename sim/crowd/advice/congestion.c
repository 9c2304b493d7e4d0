#include "sim/crowd/advice/congestion.h"

#include "kernels/crowd/advice/congestion.h"
#include "kernels/host/sort.h"

#define PROGRAM "crowd/advice/congestion.cl"

struct ThrWarden {
    ThrKernel *claim_places, *avoid_congestion, *grant_places;
    ThrBuffer *keys, *starts, *order;
    ThrSorter *sorter;
    guint side, key_count;
    gboolean disperses;
};

ThrWarden *thr_warden_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd)
{
    ThrWarden *warden = g_new0(ThrWarden, 1);
    warden->claim_places = thr_kernel_new(device, PROGRAM, "claim_places", NULL);
    warden->avoid_congestion = thr_kernel_new(device, PROGRAM, "avoid_congestion", NULL);
    warden->grant_places = thr_kernel_new(device, PROGRAM, "grant_places", NULL);
    warden->side = flow_side(MAX(scene->high.x - scene->low.x, scene->high.y - scene->low.y));
    warden->key_count = 2 * warden->side * warden->side;
    warden->disperses = scene->simulation.congestion == THR_CONGESTION_DISPERSE;

    guint items = 2 * crowd->shape.stride;
    warden->keys = thr_buffer_new_words(device, items);
    warden->order = thr_buffer_new_words(device, items);
    warden->starts = thr_buffer_new_words(device, warden->key_count + 1);
    warden->sorter = thr_sorter_new(device, items, warden->key_count);
    return warden;
}

void thr_warden_free(ThrWarden *warden)
{
    if (!warden)
        return;
    thr_kernel_free(warden->claim_places);
    thr_kernel_free(warden->avoid_congestion);
    thr_kernel_free(warden->grant_places);
    thr_buffer_free(warden->keys);
    thr_buffer_free(warden->starts);
    thr_buffer_free(warden->order);
    thr_sorter_free(warden->sorter);
    g_free(warden);
}

static void count_heads(ThrWarden *warden, const ThrCrowd *crowd, guint home_column)
{
    THR_RUN_ON_CROWD(warden->claim_places, crowd, THR_UINT(warden->side), THR_UINT(home_column),
                     THR_BUFFER(warden->keys));
    thr_sorter_sort(warden->sorter, warden->keys, 2 * crowd->shape.slots, warden->key_count,
                    warden->starts, warden->order);
}

void thr_warden_advise(ThrWarden *warden, const ThrCrowd *crowd)
{
    count_heads(warden, crowd, COLUMN_X);
    THR_RUN_ON_CROWD(warden->avoid_congestion, crowd, THR_UINT(warden->side),
                     THR_BUFFER(warden->starts), THR_UINT(warden->disperses));
}

void thr_warden_enforce(ThrWarden *warden, const ThrCrowd *crowd)
{
    count_heads(warden, crowd, COLUMN_BEFORE_X);
    THR_RUN(warden->grant_places, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(warden->keys),
            THR_BUFFER(warden->starts), THR_BUFFER(warden->order));
}
