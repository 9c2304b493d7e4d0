/* The perception layer's walls: binned on a device, for kernels/world/walls.h. */
#pragma once

#include "kernels/host/kernel.h"
#include "kernels/world/walls.h"
#include "sim/world/world.h"

typedef struct {
    ThrBuffer *index;
    ThrBuffer *walls;
    WallGrid grid;
} ThrWallGrid;

/* The arguments that match a kernel's WALL_PARAMETERS. */
#define THR_WALLS(perception) \
    THR_BUFFER((perception)->index), THR_BUFFER((perception)->walls), THR_VALUE((perception)->grid)

/* walls_near() will list at least the walls within `reach` metres of its point. */
ThrWallGrid *thr_wall_grid_new(const ThrWorld *world, ThrDevice *device, float reach);
void thr_wall_grid_free(ThrWallGrid *perception);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrWallGrid, thr_wall_grid_free)
