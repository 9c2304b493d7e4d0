/* Constrained Delaunay triangulations of shapes. GEOS has one, but it cannot take further points,
 * which measuring the gaps needs, and leaves out the holes, through which points are located. */
#pragma once

#include "sim/ground/terrain.h"
#include "sim/world/shape.h"

typedef struct {
    double x, y;
} ThrMeshPoint;

/* A side of a triangle. Triangle t has sides 3t to 3t + 2, anticlockwise. */
typedef struct {
    int from;        /* a point */
    int twin;        /* the same side from beyond, or -1 on the rim */
    gboolean wall;   /* it is on the shape's boundary */
    gboolean inside; /* its triangle is in the shape */
    gboolean seam;   /* it is a boundary beyond which the floor goes on in another layer */
} ThrMeshSide;

/* It covers a box a little larger than the shape. */
typedef struct {
    ThrMeshPoint *points;
    int *leaving; /* a side that starts at each point */
    ThrMeshSide *sides;
    int point_count, side_count;
    int capacity; /* in points */

    /* These are set by thr_triangulation_join(). The first triangle of layer i is triangle i. */
    int layer_count;
    int *layers;  /* of each triangle */
    int *besides; /* of each triangle with a side on a seam: the next in its own layer; else -1 */
} ThrTriangulation;

/* `edges` are those of thr_shape_edges(). */
ThrTriangulation *thr_triangulation_new(const GArray *edges);
void thr_triangulation_free(ThrTriangulation *mesh);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrTriangulation, thr_triangulation_free)

/* The side that runs along an edge of the shape, or -1. */
int thr_triangulation_find_edge(ThrTriangulation *mesh, ThrSegment edge);

/* Marks an edge as a seam, before the gaps are spanned. */
void thr_triangulation_mark_seam(ThrTriangulation *mesh, ThrSegment edge);

/* Takes the meshes of a world's layers, and returns them as one in which the sides along `seams`,
 * an array of ThrSeam, are each other's twins and no walls. It can no longer be changed. */
ThrTriangulation *thr_triangulation_join(ThrTriangulation **layers, guint count,
                                         const GArray *seams);

/* Adds a point wherever a wall comes nearest to a corner across from it. Then each narrowest place
 * of the shape is a side, and a disc can go wherever the sides that it crosses are long enough. */
void thr_triangulation_span_gaps(ThrTriangulation *mesh);

static inline int thr_side_next(int side)
{
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline int thr_side_previous(int side)
{
    return side % 3 == 0 ? side + 2 : side - 1;
}

/* A shape's inside as vec2s, three to each anticlockwise triangle. */
GArray *thr_shape_triangles(const ThrShape *shape);
