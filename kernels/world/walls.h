/* The walls near any point, on the device. C and OpenCL C.
 *
 * The ground is cut into square cells, and those into tiles. Only tiles with a wall in reach have
 * cells of their own, so that memory follows the length of the walls and not the ground's area. */
#pragma once

#include "kernels/world/floors.h"

#define WALL_TILE_BITS 4
#define WALL_TILE_SIDE (1 << WALL_TILE_BITS) /* cells */
/* A tile holds where each of its cells' walls start, and where the last one's end. */
#define WALL_TILE_WORDS (WALL_TILE_SIDE * WALL_TILE_SIDE + 1)

typedef struct {
    float low_x, low_y;
    float cells_per_metre;
    unsigned int tiles_x, tiles_y;
    unsigned int
        first_level; /* in the index: each wall's level near its cell, if floors are stacked */
} WallGrid;

#ifdef __OPENCL_VERSION__
/* `wall_index` starts with each tile's place in that same array. A wall runs from .xy to .zw with
 * the free ground on its left. */
#define WALL_PARAMETERS \
    global const uint *wall_index, global const float4 *walls, WallGrid wall_grid
#define WALLS wall_index, walls, wall_grid

/* Each of a run from walls_near() that is on the floor at height `z`. */
#define FOR_EACH_WALL(i, run, z) \
    for (uint i = (run).x; i < (run).y; i++) \
        if (!STACKED || fabs(as_float(wall_index[wall_grid.first_level + i]) - (z)) < FLOOR_GAP)

/* Every wall in reach of `at` is among walls[.x] up to but not including walls[.y]. */
INLINE uint2 walls_near(WALL_PARAMETERS, float2 at)
{
    float2 last = (float2)(wall_grid.tiles_x, wall_grid.tiles_y) * WALL_TILE_SIDE - 1;
    float2 place = (at - (float2)(wall_grid.low_x, wall_grid.low_y)) * wall_grid.cells_per_metre;
    uint x = (int)MIN_OF(MAX_OF(place.x, 0.0f), last.x);
    uint y = (int)MIN_OF(MAX_OF(place.y, 0.0f), last.y);
    uint tile = wall_index[(y >> WALL_TILE_BITS) * wall_grid.tiles_x + (x >> WALL_TILE_BITS)];
    uint cell = tile + y % WALL_TILE_SIDE * WALL_TILE_SIDE + x % WALL_TILE_SIDE;
    return (uint2)(wall_index[cell], wall_index[cell + 1]);
}
#endif
