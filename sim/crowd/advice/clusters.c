#include "sim/crowd/advice/clusters.h"

#include "kernels/crowd/advice/clusters.h"

#define PROGRAM "crowd/advice/clusters.cl"
#define UPDATE_INTERVAL 0.98f /* seconds */

G_STATIC_ASSERT((int)THR_CLUSTERS_ORCA == CLUSTERS_ORCA &&
                (int)THR_CLUSTERS_REYNOLDS == CLUSTERS_REYNOLDS &&
                (int)THR_CLUSTERS_SOCIAL == CLUSTERS_SOCIAL);

struct ThrClusterer {
    ThrKernel *link_members, *sum_members, *bin_clusters, *weigh_clusters, *follow_clusters;
    ThrBuffer *members, *leaders, *forces; /* by id */
    ThrBuffer *clusters;                   /* by the leader's slot */
    ThrBins *bins;
    guint id_count;
    float next_update;
};

ThrClusterer *thr_clusterer_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd,
                                guint id_count)
{
    ThrClusterer *clusterer = g_new0(ThrClusterer, 1);
    g_autofree char *method = g_strdup_printf("-DMETHOD=%d %s", scene->simulation.clusters,
                                              crowd->defines ? crowd->defines : "");
    clusterer->link_members = thr_kernel_new(device, PROGRAM, "link_members", method);
    clusterer->sum_members = thr_kernel_new(device, PROGRAM, "sum_members", method);
    clusterer->bin_clusters = thr_kernel_new(device, PROGRAM, "bin_clusters", method);
    clusterer->weigh_clusters = thr_kernel_new(device, PROGRAM, "weigh_clusters", method);
    clusterer->follow_clusters = thr_kernel_new(device, PROGRAM, "follow_clusters", method);

    clusterer->id_count = id_count;
    clusterer->members = thr_buffer_new(device, NULL, id_count * sizeof(ClusterMember));
    clusterer->leaders = thr_buffer_new_words(device, id_count);
    clusterer->forces = thr_buffer_new_words(device, 2 * id_count);
    clusterer->clusters = thr_buffer_new_words(device, CLUSTER_WORDS * crowd->shape.stride);
    clusterer->bins =
        thr_bins_new(device, scene->low, scene->high, CLUSTER_SIGHT, crowd->shape.stride);
    return clusterer;
}

void thr_clusterer_free(ThrClusterer *clusterer)
{
    if (!clusterer)
        return;
    thr_kernel_free(clusterer->link_members);
    thr_kernel_free(clusterer->sum_members);
    thr_kernel_free(clusterer->bin_clusters);
    thr_kernel_free(clusterer->weigh_clusters);
    thr_kernel_free(clusterer->follow_clusters);
    thr_buffer_free(clusterer->members);
    thr_buffer_free(clusterer->leaders);
    thr_buffer_free(clusterer->forces);
    thr_buffer_free(clusterer->clusters);
    thr_bins_free(clusterer->bins);
    g_free(clusterer);
}

static void update_clusters(ThrClusterer *clusterer, const ThrCrowd *crowd,
                            const ThrCrowdGrid *grid)
{
    guint slots = crowd->shape.slots;
    ThrBins *bins = clusterer->bins;
    thr_buffer_fill(clusterer->leaders, 0, thr_buffer_size(clusterer->leaders), G_MAXUINT32);
    THR_RUN_ON_CROWD(clusterer->link_members, crowd, THR_GRID(grid),
                     THR_BUFFER(clusterer->members));
    THR_RUN(clusterer->sum_members, slots, THR_CROWD(crowd), THR_BUFFER(clusterer->members),
            THR_BUFFER(clusterer->leaders));
    THR_RUN(clusterer->bin_clusters, slots, THR_CROWD(crowd), THR_VALUE(bins->grid.shape),
            THR_BUFFER(bins->keys), THR_BUFFER(clusterer->members),
            THR_BUFFER(clusterer->clusters));
    thr_bins_sort(bins, slots);
    THR_RUN_ON_CROWD(clusterer->weigh_clusters, crowd, THR_BINS(bins),
                     THR_BUFFER(clusterer->clusters), THR_BUFFER(clusterer->leaders),
                     THR_BUFFER(clusterer->forces));
    clusterer->next_update = crowd->shape.time + UPDATE_INTERVAL;
}

void thr_clusterer_advise(ThrClusterer *clusterer, const ThrCrowd *crowd, const ThrCrowdGrid *grid)
{
    if (crowd->shape.time >= clusterer->next_update)
        update_clusters(clusterer, crowd, grid);
    THR_RUN_ON_CROWD(clusterer->follow_clusters, crowd, THR_BUFFER(clusterer->forces));
}

gboolean thr_clusterer_read(const ThrClusterer *clusterer, guint32 *leaders, GError **error)
{
    guint count = clusterer->id_count;
    if (!thr_buffer_read(clusterer->leaders, 0, count * sizeof *leaders, leaders, error))
        return FALSE;
    /* A leader has the lowest id of its cluster, so from the end its followers come first. */
    g_autofree guint8 *is_followed = g_new0(guint8, count);
    for (guint id = count; id-- > 0;) {
        if (leaders[id] < id)
            is_followed[leaders[id]] = TRUE;
        else if (!is_followed[id])
            leaders[id] = G_MAXUINT32;
    }
    return TRUE;
}
