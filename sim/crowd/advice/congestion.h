/* `simulation.congestion`: steers agents from crowded cells, and enforces each cell's capacity. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/scene/scene.h"

typedef struct ThrCongestionLimiter ThrCongestionLimiter;

ThrCongestionLimiter *thr_congestion_limiter_new(ThrDevice *device, const ThrScene *scene,
                                                 const ThrCrowd *crowd);
void thr_congestion_limiter_free(ThrCongestionLimiter *limiter);

/* Both are queued: the first in each round, the second after each step. */
void thr_congestion_limiter_advise(ThrCongestionLimiter *limiter, const ThrCrowd *crowd);
void thr_congestion_limiter_enforce(ThrCongestionLimiter *limiter, const ThrCrowd *crowd);
