/* Rasters over the ground, and what a step across each of their cells costs a group. */
#pragma once

#include "kernels/world/field.h"
#include "sim/world/world.h"

/* A raster over `box` in whole tiles, with cells of at least `finest` metres and about `max_count`.
 */
Raster thr_raster_over(ThrSegment box, guint layers, float finest, guint max_count);

/* The cells of all its layers. */
static inline gsize thr_raster_volume(Raster raster)
{
    return thr_raster_size(raster) * raster.layers;
}

/* The cells whose centres may lie in a box. */
typedef struct {
    int left, bottom, right, top; /* inclusive */
} ThrCellRange;

ThrCellRange thr_raster_range(Raster raster, ThrSegment box, float margin);

/* Calls `visit` for each cell whose centre is in the shape. */
void thr_raster_fill(Raster raster, const ThrShape *shape, void (*visit)(gsize cell, gpointer data),
                     gpointer data);

/* The `links` of field_step(), for g_free(); NULL with one layer. */
gint16 *thr_costs_link(ThrWorld *world, Raster raster);

/* Fills DIRECTIONS costs for each cell: its width, times the discomfort of the areas and the
 * surface that it is in and the effect of the group's guides. */
void thr_costs_fill(ThrWorld *world, guint group, Raster raster, float *costs);

/* Whether any guide or area changes the group's costs, and whether two groups' are the same. */
gboolean thr_costs_are_shaped(const ThrScene *scene, guint group);
gboolean thr_costs_are_alike(ThrWorld *world, guint a, guint b);
