/* The floors of a modelled set, as a layered heightfield. C and OpenCL C.
 *
 * Each cell of a raster has a column of floors, lowest first. Floors lie a storey apart, so a
 * height picks one of them, and an agent stays on its floor by looking near its last height. */
#pragma once

#include "kernels/world/field.h"

/* Metres of height beyond which two people, or a person and a wall, are on different floors. It is
 * more than a stair rises between neighbours, and less than any headroom that a person fits. */
#define FLOOR_GAP 1.3f

typedef struct {
    float level; /* of a walker's root: stairs are eased into ramps */
    short layer; /* see sim/ground/floors.h; NO_LAYER for a floor that is not in use */
    /* The flight of stairs or the ramp, counted from 1. Off one, it is minus the centimetres for
     * which the floor is level and in this layer, all round. */
    short flight;
} FloorCell;

typedef struct {
    SHARED unsigned int *firsts; /* each column's first cell, and the end of the last column */
    SHARED FloorCell *cells;
    Raster raster;
} FloorMap;

typedef struct {
    vec2s gradient; /* rise for each metre along x and y */
    float level;
    int layer;       /* NO_LAYER if there is no such floor */
    int flight;      /* or 0 */
    float level_run; /* metres for which nothing changes, all round */
} FloorSample;

/* The cell of a column whose level is nearest to `near` and within `tolerance` of it, or -1. */
static inline int floor_in_column(FloorMap map, int column, float near, float tolerance)
{
    int best = -1;
    for (unsigned int i = map.firsts[column]; i < map.firsts[column + 1]; i++) {
        float apart = map.cells[i].level - near;
        apart = apart < 0 ? -apart : apart;
        if (apart < tolerance && map.cells[i].layer != NO_LAYER) {
            tolerance = apart;
            best = (int)i;
        }
    }
    return best;
}

/* The same in the column under a point, or else in one of the other three round that point. */
static inline int floor_under(FloorMap map, vec2s at, float near, float tolerance)
{
    vec2s place = raster_place(map.raster, at);
    if (!raster_holds(map.raster, place))
        return -1;
    int near_x = place.x - (int)place.x > 0.5f;
    int near_y = place.y - (int)place.y > 0.5f;
    int found = -1;
    for (int i = 0; i < 4 && found < 0; i++) {
        int x = (int)place.x + (near_x ^ i % 2);
        int y = (int)place.y + (near_y ^ i / 2);
        found = floor_in_column(map, y * map.raster.columns + x, near, tolerance);
    }
    return found;
}

/* Interpolates the floor under a point that is nearest to the height `near`, within `tolerance`.
 * Without one, the level is `near`. */
static inline void floor_sample(FloorMap map, vec2s at, float near, float tolerance,
                                FloorSample *sample)
{
    int own = floor_under(map, at, near, tolerance);
    sample->gradient = VEC2(0, 0);
    sample->level = near;
    sample->layer = own < 0 ? NO_LAYER : map.cells[own].layer;
    int flight = own < 0 ? 0 : map.cells[own].flight;
    sample->flight = flight > 0 ? flight : 0;
    sample->level_run = flight < 0 ? -0.01f * flight : 0;
    if (own < 0)
        return;
    sample->level = map.cells[own].level;
    if (flight < 0)
        return;
    vec2s place = raster_place(map.raster, at);
    int first = (int)place.y * map.raster.columns + (int)place.x;
    float corners[4];
    for (int i = 0; i < 4; i++) {
        int cell = floor_in_column(map, first + i / 2 * map.raster.columns + i % 2,
                                   map.cells[own].level, 2 * map.raster.cell);
        corners[i] = map.cells[cell < 0 ? own : cell].level;
    }
    float x = place.x - (int)place.x;
    float y = place.y - (int)place.y;
    float south = corners[0] + x * (corners[1] - corners[0]);
    float north = corners[2] + x * (corners[3] - corners[2]);
    float eastward = (1 - y) * (corners[1] - corners[0]) + y * (corners[3] - corners[2]);
    sample->gradient = VEC2(eastward / map.raster.cell, (north - south) / map.raster.cell);
    sample->level = south + y * (north - south);
}
