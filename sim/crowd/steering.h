/* From the velocity that each agent prefers to the one that it asks of its body. */
#pragma once

#include "sim/crowd/roster.h"
#include "sim/world/perception.h"

typedef struct ThrSteerer ThrSteerer;

/* For the scene's steering model. `walls` must outlive it. */
ThrSteerer *thr_steerer_new(ThrDevice *device, const ThrScene *scene, const ThrPerception *walls);
void thr_steerer_free(ThrSteerer *steerer);

/* Each queues a phase. The first fills the WAY and CLEARANCE columns, and the second TARGET. */
void thr_steerer_perceive(ThrSteerer *steerer, const ThrCrowd *crowd);
void thr_steerer_steer(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid);
