/* `simulation.clusters`: finds clusters of agents, and steers others round them. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/scene/scene.h"

typedef struct ThrClusterer ThrClusterer;

/* For ids below `id_count`. */
ThrClusterer *thr_clusterer_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd,
                                guint id_count);
void thr_clusterer_free(ThrClusterer *clusterer);

/* Queues a round's work. The clusters themselves are updated about once a second. */
void thr_clusterer_advise(ThrClusterer *clusterer, const ThrCrowd *crowd, const ThrCrowdGrid *grid);

/* Waits, and fills in each id's leader at the last update: G_MAXUINT32 if it was absent or alone.
 */
gboolean thr_clusterer_read(const ThrClusterer *clusterer, guint32 *leaders, GError **error);
