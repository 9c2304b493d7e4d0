/* `simulation.congestion`: turns ways from crowded cells, and keeps each cell within its capacity.
 */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/scene/scene.h"

typedef struct ThrWarden ThrWarden;

ThrWarden *thr_warden_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd);
void thr_warden_free(ThrWarden *warden);

/* Both are queued: the first in each round, the second after each step. */
void thr_warden_advise(ThrWarden *warden, const ThrCrowd *crowd);
void thr_warden_enforce(ThrWarden *warden, const ThrCrowd *crowd);
