/* Navigation fields: for each cell of a grid, the cost of the cheapest way from it to a goal. They
 * choose the way where guides, discomfort or the crowd itself matter. C and OpenCL C. */
#pragma once

#include "kernels/world/plane.h"

typedef struct {
    float low_x, low_y; /* the centre of the first cell */
    float cell;         /* metres */
    int columns, rows;
    int layers; /* of the floors, where it has a plane of cells for each; else 0 */
} Raster;

static inline vec2s raster_centre(Raster raster, int x, int y)
{
    return VEC2(raster.low_x + x * raster.cell, raster.low_y + y * raster.cell);
}

static inline int raster_cell(Raster raster, int x, int y, int layer)
{
    return (layer * raster.rows + y) * raster.columns + x;
}

/* In cells, with their centres at whole numbers. */
static inline vec2s raster_place(Raster raster, vec2s point)
{
    return VEC2((point.x - raster.low_x) / raster.cell, (point.y - raster.low_y) / raster.cell);
}

/* Whether there are cells on all sides of such a place. */
static inline bool raster_holds(Raster raster, vec2s place)
{
    return place.x >= 0 && place.y >= 0 && place.x < raster.columns - 1 &&
           place.y < raster.rows - 1;
}

#define FIELD_TILE 16 /* cells; a field's raster is a whole number of these each way */
#define FIELD_PACK 4  /* fields that share their costs are solved together, side by side */
#define UNREACHED 1e9f

/* A cell has a cost for a step to each neighbour, which is UNREACHED through a wall. */
enum {
    EAST,
    NORTH,
    WEST,
    SOUTH,
    DIRECTIONS,
};

/* Where one field is, in floats. */
typedef struct {
    int first_potential; /* and then every FIELD_PACK */
    int first_cost;      /* and then every DIRECTIONS */
    int to_bare; /* if it serves only to go round jams: from a potential to that without the crowd
                  */
} Field;

/* From a cell's index to that of its neighbour to the NORTH or SOUTH, which may lie across a seam.
 * `links` has those two changes of layer for each cell, if there are several layers. */
static inline int field_step(SHARED short *links, Raster raster, int cell, int direction)
{
    int layers = raster.layers > 1 ? links[2 * cell + (direction == SOUTH)] : 0;
    return (layers * raster.rows + (direction == SOUTH ? -1 : 1)) * raster.columns;
}

/* The upwind descent along one axis; positive in the `forward` direction. */
static inline float field_descent(SHARED float *potential, SHARED float *costs, int forward,
                                  int step, int step_back)
{
    float ahead = costs[forward] < UNREACHED ? potential[step] : UNREACHED;
    float behind = costs[forward + 2] < UNREACHED ? potential[step_back] : UNREACHED;
    bool goes_ahead = ahead + costs[forward] <= behind + costs[forward + 2];
    float drop = potential[0] - (goes_ahead ? ahead : behind);
    float cost = costs[goes_ahead ? forward : forward + 2];
    return drop > 0 ? (goes_ahead ? drop : -drop) / (cost * cost) : 0;
}

/* The direction of descent from a cell, not normalised. Zero at the goal; never into a wall. */
static inline vec2s field_direction(SHARED float *potentials, SHARED float *costs,
                                    SHARED short *links, Field field, Raster raster, int cell)
{
    SHARED float *potential = potentials + field.first_potential + FIELD_PACK * cell;
    SHARED float *own_costs = costs + field.first_cost + DIRECTIONS * cell;
    return VEC2(field_descent(potential, own_costs, EAST, FIELD_PACK, -FIELD_PACK),
                field_descent(potential, own_costs, NORTH,
                              FIELD_PACK * field_step(links, raster, cell, NORTH),
                              FIELD_PACK * field_step(links, raster, cell, SOUTH)));
}

/* A cell of the raster that says which side of a passage to keep to. */
typedef struct {
    vec2s wallward;  /* towards the nearest wall */
    float certainty; /* from 0 in the middle of the passage to 1 well to one side */
    float side;      /* 1 to keep right, -1 left, 0 neither */
} KeepCell;
