/* Every floor of a modelled set, cell by cell.
 *
 * A span is the top of something solid on which a person can stand. Spans that a step joins form a
 * region. Regions lie over each other and over themselves, so they are cut into layers, each of
 * which is a plain shape on the plan. A layer is no storey: it is only a piece that does not
 * overlap itself. Layers meet at seams, which run along x from one wall to another. */
#pragma once

#include "kernels/world/floors.h"
#include "sim/scene/values.h"

#define THR_NO_LINK 0xff

/* Which floor a place without a height is on: the first of these that it covers. */
typedef enum {
    THR_FLOOR_DEFAULT, /* the lowest large floor over its spot */
    THR_FLOOR_LARGE,   /* part of a large region, over a default floor or a wall */
    THR_FLOOR_SMALL,   /* a podium, a closed room, the top of a table */
    THR_FLOOR_INSIDE,  /* a small one under the back of a face: probably in a solid */
    THR_FLOOR_RANKS,
} ThrFloorRank;

typedef struct {
    float top;
    guint32 region;
    guint8 links[DIRECTIONS]; /* the place in the next column of the span that a step leads to */
    guint8 rank;              /* ThrFloorRank */
    guint8 flags;             /* see heightfield.h */
} ThrSpan;

/* The raster's outermost columns are empty, so each span has four columns beside it. */
typedef struct {
    Raster raster;
    guint *firsts; /* each column's first span, and the end of the last column */
    ThrSpan *spans;
    FloorCell *cells; /* one for each span */
    guint region_count, layer_count, flight_count;
} ThrFloors;

/* A span, and the column that it is in. */
typedef struct {
    guint span, column;
} ThrSpanPlace;

static inline gsize thr_raster_size(Raster raster)
{
    return (gsize)raster.columns * raster.rows;
}

/* Along an axis, the cell that a coordinate is in, or else the nearest. */
static inline int thr_raster_cell(Raster raster, int axis, float coordinate)
{
    float place = (coordinate - (axis ? raster.low_y : raster.low_x)) / raster.cell + 0.5f;
    return (int)fminf(fmaxf(place, 0), (axis ? raster.rows : raster.columns) - 1);
}

static inline guint thr_raster_index(Raster raster, vec2s point)
{
    return thr_raster_cell(raster, 1, point.y) * raster.columns +
           thr_raster_cell(raster, 0, point.x);
}

static inline vec2s thr_raster_point(Raster raster, guint index)
{
    return raster_centre(raster, (int)index % raster.columns, (int)index / raster.columns);
}

/* From a cell's index to its neighbour's. */
static inline int thr_raster_step(Raster raster, int direction)
{
    return (direction % 2 ? raster.columns : 1) * (direction < WEST ? 1 : -1);
}

static inline guint thr_floors_span_count(const ThrFloors *floors)
{
    return floors->firsts[thr_raster_size(floors->raster)];
}

static inline FloorMap thr_floors_map(const ThrFloors *floors)
{
    return (FloorMap){floors->firsts, floors->cells, floors->raster};
}

/* Takes a step, if there is a floor that way. */
static inline gboolean thr_floors_step(const ThrFloors *floors, int direction, ThrSpanPlace *place)
{
    guint link = floors->spans[place->span].links[direction];
    if (link == THR_NO_LINK)
        return FALSE;
    place->column += thr_raster_step(floors->raster, direction);
    place->span = floors->firsts[place->column] + link;
    return TRUE;
}

/* Appends to `queue` every span that steps lead to from those in it, nearest first. `claim` says
 * whether a span is taken, and must refuse one that has been. */
void thr_floors_flood(const ThrFloors *floors, GArray *queue,
                      gboolean (*claim)(ThrSpanPlace place, gpointer data), gpointer data);
