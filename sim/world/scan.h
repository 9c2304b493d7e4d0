/* The cells of a raster that a shape covers. */
#pragma once

#include "sim/ground/floors.h"

typedef void (*ThrCellVisitor)(gsize cell, gpointer data);

/* Visits each cell whose centre is inside these edges, which are ThrSegment. */
void thr_scan_inside(Raster raster, const GArray *edges, ThrCellVisitor visit, gpointer data);

/* Visits each cell within a cell of an edge, some more than once. */
void thr_scan_rim(Raster raster, const GArray *edges, ThrCellVisitor visit, gpointer data);
