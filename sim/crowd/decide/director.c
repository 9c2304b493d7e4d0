#include "sim/crowd/decide/director.h"

#include "sim/crowd/decide/vicinity.h"
#include "sim/crowd/plan/upload.h"

#define PROGRAM "world/errands.cl"

static const Mind no_mind = {.temper = -1};

struct ThrDirector {
    ErrandShape shape;
    ThrKernel *think, *publish, *accompany; /* NULL where the scene has no need */
    ThrBuffer *minds, *tempers, *sites, *spots, *weights, *vicinity, *presences, *owners, *bids;
};

ThrDirector *thr_director_new(const ThrMinds *minds, guint capacity, ThrDevice *device)
{
    ThrDirector *director = g_new0(ThrDirector, 1);
    if (minds->minds->len == 0)
        return director;
    director->shape = minds->shape;
    if (minds->shape.site_count > 0)
        director->think = thr_kernel_new(device, PROGRAM, "think", NULL);
    if (minds->has_companions) {
        director->publish = thr_kernel_new(device, PROGRAM, "publish", NULL);
        director->accompany = thr_kernel_new(device, PROGRAM, "accompany", NULL);
    }
    g_autoptr(GArray) all =
        capacity > minds->minds->len ? g_array_copy(minds->minds) : g_array_ref(minds->minds);
    while (all->len < capacity)
        g_array_append_val(all, no_mind);
    gsize words = minds->sites->spots->len * sizeof(gint32);
    director->minds = thr_buffer_from_array(device, all);
    director->tempers = thr_buffer_from_array(device, minds->tempers);
    director->sites = thr_buffer_from_array(device, minds->sites->sites);
    director->spots = thr_buffer_from_array(device, minds->sites->spots);
    director->weights = thr_buffer_from_array(device, minds->sites->weights);
    g_autoptr(GArray) vicinity =
        thr_vicinity_new((const Site *)minds->sites->sites->data, minds->shape.place_count,
                         &director->shape.vicinity);
    director->vicinity = thr_buffer_from_array(device, vicinity);
    director->presences =
        thr_buffer_new(device, NULL, minds->has_companions ? capacity * sizeof(Presence) : 0);
    director->owners = thr_buffer_new(device, NULL, words);
    director->bids = thr_buffer_new(device, NULL, words);
    return director;
}

void thr_director_free(ThrDirector *director)
{
    if (!director)
        return;
    ThrBuffer *buffers[] = {director->minds,   director->tempers,   director->sites,
                            director->spots,   director->presences, director->owners,
                            director->weights, director->bids,      director->vicinity};
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    thr_kernel_free(director->think);
    thr_kernel_free(director->publish);
    thr_kernel_free(director->accompany);
    g_free(director);
}

void thr_director_think(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables)
{
    /* In the first round nobody has entered. */
    if (!director->think || crowd->shape.round % THINKING_ROUNDS != 1)
        return;
    thr_buffer_fill(director->bids, 0, thr_buffer_size(director->bids), G_MAXINT32);
    for (guint settles = 0; settles < 2; settles++)
        THR_RUN(director->think, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(tables.journeys),
                THR_BUFFER(tables.stops), THR_BUFFER(tables.edges), THR_BUFFER(tables.routes),
                THR_BUFFER(tables.triangles), THR_BUFFER(director->minds),
                THR_BUFFER(director->tempers), THR_BUFFER(director->sites),
                THR_BUFFER(director->spots), THR_BUFFER(director->weights),
                THR_BUFFER(director->vicinity), THR_BUFFER(director->presences),
                THR_BUFFER(director->owners), THR_BUFFER(director->bids),
                THR_VALUE(director->shape), THR_UINT(settles));
}

void thr_director_accompany(ThrDirector *director, const ThrCrowd *crowd)
{
    ThrKernel *kernels[] = {director->publish, director->accompany};
    for (guint i = 0; i < G_N_ELEMENTS(kernels) && director->publish; i++)
        THR_RUN(kernels[i], crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(director->minds),
                THR_BUFFER(director->presences));
}

void thr_director_release(ThrDirector *director, guint id)
{
    if (director->minds)
        thr_buffer_write(director->minds, id * sizeof no_mind, sizeof no_mind, &no_mind);
}
