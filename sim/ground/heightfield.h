/* The steps from a set's triangles to its terrain. They follow Recast's: triangles become solid
 * spans in the columns of a grid, and the tops of spans become floors. */
#pragma once

#include "sim/ground/terrain.h"

typedef struct {
    vec3s corners[3]; /* in the scene's space */
    vec3s normal;
} ThrFace;

/* Square cells over the plan. */
typedef struct {
    vec2s low; /* the corner of the first */
    float cell;
    int columns, rows;
} ThrCellGrid;

static inline gsize thr_cell_grid_size(const ThrCellGrid *lattice)
{
    return (gsize)lattice->columns * lattice->rows;
}

/* Along an axis, the cell that a coordinate is in, or else the nearest. */
static inline int thr_cell_grid_place(const ThrCellGrid *lattice, int axis, float coordinate)
{
    float last = (axis ? lattice->rows : lattice->columns) - 1;
    return (int)fminf(fmaxf((coordinate - lattice->low.raw[axis]) / lattice->cell, 0), last);
}

static inline gsize thr_cell_grid_index(const ThrCellGrid *lattice, vec2s point)
{
    return (gsize)thr_cell_grid_place(lattice, 1, point.y) * lattice->columns +
           thr_cell_grid_place(lattice, 0, point.x);
}

typedef struct {
    float level;
    float ceiling;
} ThrFloor;

/* Every level that could be stood on, cell by cell and lowest first. The lattice's outermost cells
 * have none, so each cell that has one has four neighbours. */
typedef struct {
    ThrFloor *floors;
    guint *firsts; /* for each cell, and one more */
} ThrFloors;

ThrFloors thr_floors_find(const ThrCellGrid *lattice, const ThrFace *faces, guint count,
                          const ThrGround *settings);

/* One level for each cell, NAN where there is none. Any two side by side are within a step. */
typedef struct {
    float *levels;
    float area;
    float covered_area; /* was given up, as another level lies over the same spot */
    float cut_off_area; /* was given up, as no way leads to it */
} ThrLevels;

ThrLevels thr_levels_choose(const ThrCellGrid *lattice, const ThrFloors *floors,
                            const ThrGround *settings);

/* Sets the terrain's rings. */
gboolean thr_rings_trace(const ThrCellGrid *lattice, const float *levels, ThrTerrain *terrain);

/* What thr_terrain_height() searches. */
typedef struct {
    ThrTerrain terrain;
    ThrCellGrid lattice;
    float *tops;      /* the chosen levels, carried on past the walkable ground */
    guint8 *walkable; /* for each cell */
    float step;
    ThrFace *faces;
    guint face_count;
    ThrCellGrid bins;
    guint *bin_firsts; /* for each bin, and one more */
    guint *bin_faces;
    char *key; /* of the file and the settings that it was made from */
    ThrReport *notes;
} ThrSurface;

/* Takes `levels`, and fills the surface's tops, bins and grid. */
void thr_surface_index(ThrSurface *surface, float *levels);
