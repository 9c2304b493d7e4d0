/* `simulation.lookahead` and `simulation.sidestep`: small changes of direction, for any model. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/scene/scene.h"

typedef struct ThrReflexes ThrReflexes;

/* Those that the scene asks for, for ids below `id_count`. */
ThrReflexes *thr_reflexes_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd,
                              guint id_count);
void thr_reflexes_free(ThrReflexes *reflexes);

/* Queues a round's work. */
void thr_reflexes_advise(ThrReflexes *reflexes, const ThrCrowd *crowd, const ThrCrowdGrid *grid);
