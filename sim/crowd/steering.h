/* From the velocity that each agent prefers to the one that it asks of its body. */
#pragma once

#include "sim/crowd/crowd.h"
#include "sim/crowd/grid.h"
#include "sim/world/perception.h"

/* A model is a kernel file: see kernels/crowd/steering/model.cl. */
typedef struct {
    const char *file;
    float sight;        /* the widest gap between bodies across which they matter, in metres */
    float briskness;    /* how many times quicker than usual a body takes up its velocity */
    guint passes;       /* of its kernel, in each round */
    gboolean looks_far; /* and veers from oncoming crowds */
} ThrModel;

const ThrModel *thr_model(ThrSteering steering);

typedef struct ThrSteerer ThrSteerer;

/* For the scene's steering model. */
ThrSteerer *thr_steerer_new(ThrDevice *device, const ThrScene *scene);
void thr_steerer_free(ThrSteerer *steerer);

/* Each queues a phase. The first fills the WAY and CLEARANCE columns, and the second TARGET. */
void thr_steerer_perceive(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrPerception *walls);
void thr_steerer_steer(ThrSteerer *steerer, const ThrCrowd *crowd, const ThrCrowdGrid *grid,
                       const ThrPerception *walls);
