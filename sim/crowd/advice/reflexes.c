#include "sim/crowd/advice/reflexes.h"

#include "base/random.h"

#define PROGRAM "crowd/advice/reflexes.cl"
#define LOOK_AHEAD_SIGHT 10.0f /* metres */

struct ThrReflexes {
    ThrKernel *bin_walkers, *look_ahead, *sidestep; /* NULL unless asked for */
    ThrBins *bins;
    ThrBuffer *keys;
};

static ThrBuffer *upload_keys(ThrDevice *device, const ThrScene *scene, guint id_count)
{
    g_autofree guint32 *keys = g_new(guint32, id_count);
    guint id = 0;
    for (guint g = 0; g < scene->groups.count; g++) {
        const ThrGroup *group = &scene->groups.items[g];
        for (guint index = 0; index < thr_group_size(group); index++)
            keys[id++] = thr_hash_text(thr_agent_key(scene->seed, group->name, index), "sidestep");
    }
    for (; id < id_count; id++)
        keys[id] = thr_hash(scene->seed, id);
    return thr_buffer_new(device, keys, id_count * sizeof *keys);
}

ThrReflexes *thr_reflexes_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd,
                              guint id_count)
{
    ThrReflexes *reflexes = g_new0(ThrReflexes, 1);
    if (scene->simulation.lookahead) {
        reflexes->bin_walkers = thr_kernel_new(device, PROGRAM, "bin_walkers", crowd->defines);
        reflexes->look_ahead = thr_kernel_new(device, PROGRAM, "look_ahead", crowd->defines);
        reflexes->bins =
            thr_bins_new(device, scene->low, scene->high, LOOK_AHEAD_SIGHT, crowd->shape.stride);
    }
    if (scene->simulation.sidestep) {
        reflexes->sidestep = thr_kernel_new(device, PROGRAM, "sidestep", crowd->defines);
        reflexes->keys = upload_keys(device, scene, id_count);
    }
    return reflexes;
}

void thr_reflexes_free(ThrReflexes *reflexes)
{
    if (!reflexes)
        return;
    thr_kernel_free(reflexes->bin_walkers);
    thr_kernel_free(reflexes->look_ahead);
    thr_kernel_free(reflexes->sidestep);
    thr_bins_free(reflexes->bins);
    thr_buffer_free(reflexes->keys);
    g_free(reflexes);
}

void thr_reflexes_advise(ThrReflexes *reflexes, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    ThrBins *bins = reflexes->bins;
    if (reflexes->look_ahead) {
        THR_RUN_ON_CROWD(reflexes->bin_walkers, crowd, THR_VALUE(bins->grid.shape),
                         THR_BUFFER(bins->keys));
        thr_bins_sort(bins, crowd->shape.slots);
        THR_RUN_ON_CROWD(reflexes->look_ahead, crowd, THR_BINS(bins));
    }
    if (reflexes->sidestep)
        THR_RUN_ON_CROWD(reflexes->sidestep, crowd, THR_GRID(grid), THR_BUFFER(reflexes->keys));
}
