/* A crowd's floors and escalators on the device: see kernels/crowd/floors.cl and ride.cl. */
#pragma once

#include "sim/crowd/grid.h"
#include "sim/crowd/populate/population.h"
#include "sim/world/wall-grid.h"

typedef struct {
    ThrKernel *follow_floor, *climb; /* NULL on level ground without escalators */
    ThrKernel *ride;                 /* NULL without escalators */
    ThrBuffer *firsts, *cells;
    Raster raster;
    ThrBuffer *escalators, *riders, *traffic;
    TrafficShape traffic_shape;
} ThrFloorFollower;

/* The arguments that match a kernel's RIDE_PARAMETERS. */
#define THR_RIDES(follower) \
    THR_BUFFER((follower)->escalators), THR_BUFFER((follower)->riders), \
        THR_BUFFER((follower)->traffic), THR_VALUE((follower)->traffic_shape)

ThrFloorFollower *thr_floor_follower_new(const ThrPopulation *population, ThrDevice *device);
void thr_floor_follower_free(ThrFloorFollower *follower);

/* These are queued: after the plan phase, and after each step. */
void thr_floor_follower_climb(ThrFloorFollower *follower, const ThrCrowd *crowd,
                              const ThrCrowdGrid *grid, const ThrWallGrid *walls);
void thr_floor_follower_step(ThrFloorFollower *follower, const ThrCrowd *crowd,
                             const ThrCrowdGrid *grid, float step);

/* For a new agent with an id that was spare. */
void thr_floor_follower_admit(ThrFloorFollower *follower, guint id);
