#include "sim/crowd/decide/director.h"

#include "sim/crowd/decide/site-grid.h"
#include "sim/crowd/plan/upload.h"

#define PROGRAM "world/behaviour.cl"

static const BehaviourState no_behaviour = {.parameters = -1};

struct ThrDirector {
    SiteIndex shape;
    ThrKernel *behave, *publish, *accompany; /* NULL where the scene has no need */
    ThrBuffer *behaviours, *group_parameters, *sites, *spots, *weights, *site_grid,
        *companion_states, *owners, *bids;
};

ThrDirector *thr_director_new(const ThrBehaviourTables *behaviours, guint capacity,
                              ThrDevice *device)
{
    ThrDirector *director = g_new0(ThrDirector, 1);
    if (behaviours->behaviours->len == 0)
        return director;
    director->shape = behaviours->shape;
    if (behaviours->shape.site_count > 0)
        director->behave = thr_kernel_new(device, PROGRAM, "behave", NULL);
    if (behaviours->has_companions) {
        director->publish = thr_kernel_new(device, PROGRAM, "publish", NULL);
        director->accompany = thr_kernel_new(device, PROGRAM, "accompany", NULL);
    }
    g_autoptr(GArray) all = capacity > behaviours->behaviours->len
                                ? g_array_copy(behaviours->behaviours)
                                : g_array_ref(behaviours->behaviours);
    while (all->len < capacity)
        g_array_append_val(all, no_behaviour);
    gsize words = behaviours->sites->spots->len * sizeof(gint32);
    director->behaviours = thr_buffer_from_array(device, all);
    director->group_parameters = thr_buffer_from_array(device, behaviours->group_parameters);
    director->sites = thr_buffer_from_array(device, behaviours->sites->sites);
    director->spots = thr_buffer_from_array(device, behaviours->sites->spots);
    director->weights = thr_buffer_from_array(device, behaviours->sites->weights);
    g_autoptr(GArray) site_grid =
        thr_site_grid_new((const Site *)behaviours->sites->sites->data,
                          behaviours->shape.place_count, &director->shape.site_grid);
    director->site_grid = thr_buffer_from_array(device, site_grid);
    director->companion_states = thr_buffer_new(
        device, NULL, behaviours->has_companions ? capacity * sizeof(CompanionState) : 0);
    director->owners = thr_buffer_new(device, NULL, words);
    director->bids = thr_buffer_new(device, NULL, words);
    return director;
}

void thr_director_free(ThrDirector *director)
{
    if (!director)
        return;
    ThrBuffer *buffers[] = {
        director->behaviours,       director->group_parameters, director->sites,   director->spots,
        director->companion_states, director->owners,           director->weights, director->bids,
        director->site_grid};
    for (guint i = 0; i < G_N_ELEMENTS(buffers); i++)
        thr_buffer_free(buffers[i]);
    thr_kernel_free(director->behave);
    thr_kernel_free(director->publish);
    thr_kernel_free(director->accompany);
    g_free(director);
}

void thr_director_update(ThrDirector *director, const ThrCrowd *crowd, ThrDirectedTables tables)
{
    /* In the first round nobody has entered. */
    if (!director->behave || crowd->shape.round % BEHAVIOUR_ROUNDS != 1)
        return;
    thr_buffer_fill(director->bids, 0, thr_buffer_size(director->bids), G_MAXINT32);
    for (guint settles = 0; settles < 2; settles++)
        THR_RUN(director->behave, crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(tables.journeys),
                THR_BUFFER(tables.stops), THR_BUFFER(tables.edges), THR_BUFFER(tables.routes),
                THR_BUFFER(tables.triangles), THR_BUFFER(director->behaviours),
                THR_BUFFER(director->group_parameters), THR_BUFFER(director->sites),
                THR_BUFFER(director->spots), THR_BUFFER(director->weights),
                THR_BUFFER(director->site_grid), THR_BUFFER(director->companion_states),
                THR_BUFFER(director->owners), THR_BUFFER(director->bids),
                THR_VALUE(director->shape), THR_UINT(settles));
}

void thr_director_accompany(ThrDirector *director, const ThrCrowd *crowd)
{
    ThrKernel *kernels[] = {director->publish, director->accompany};
    for (guint i = 0; i < G_N_ELEMENTS(kernels) && director->publish; i++)
        THR_RUN(kernels[i], crowd->shape.slots, THR_CROWD(crowd), THR_BUFFER(director->behaviours),
                THR_BUFFER(director->companion_states));
}

void thr_director_release(ThrDirector *director, guint id)
{
    if (director->behaviours)
        thr_buffer_write(director->behaviours, id * sizeof no_behaviour, sizeof no_behaviour,
                         &no_behaviour);
}
