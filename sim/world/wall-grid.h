/* The walls, binned on a device, for kernels/world/walls.h. */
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
#define THR_WALLS(wall_grid) \
    THR_BUFFER((wall_grid)->index), THR_BUFFER((wall_grid)->walls), THR_VALUE((wall_grid)->grid)

/* walls_near() will list at least the walls within `reach` metres of its point. */
ThrWallGrid *thr_wall_grid_new(const ThrWorld *world, ThrDevice *device, float reach);
void thr_wall_grid_free(ThrWallGrid *wall_grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrWallGrid, thr_wall_grid_free)
