/* Runs the steering model, which turns each agent's preferred velocity into a target velocity. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/world/wall-grid.h"

typedef struct ThrSteerer ThrSteerer;

/* For the scene's steering model. */
ThrSteerer *thr_steerer_new(ThrDevice *device, const ThrScene *scene, const ThrCrowd *crowd);
void thr_steerer_free(ThrSteerer *steerer);

/* Each queues a phase. The first fills the DIRECTION and CLEARANCE columns, and the second TARGET.
 */
void thr_steerer_perceive(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrWallGrid *walls);
void thr_steerer_steer(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                       const ThrWallGrid *walls);
