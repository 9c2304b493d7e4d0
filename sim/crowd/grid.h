/* Grids in which kernels find what is near: the crowd's own, and coarse bins for far sight. */
#pragma once

#include "base/maths.h"
#include "kernels/crowd/grid.h"
#include "kernels/host/kernel.h"
#include "kernels/host/sort.h"

typedef struct {
    ThrBuffer *cell_starts;
    CrowdGrid shape;
} ThrCrowdGrid;

/* The arguments that match a kernel's GRID_PARAMETERS. */
#define THR_GRID(grid) THR_BUFFER((grid)->cell_starts), THR_VALUE((grid)->shape)

/* The most keys that a grid for so many items can have. */
guint thr_grid_max_keys(guint items);

/* For items that are mostly between `low` and `high`, and are seen from `reach` metres, which is
 * `columns` cells along x. `bands` is 0 unless floors are stacked. The caller fills in `sight` and
 * `touch_columns`. */
CrowdGrid thr_grid_lay_out(vec2s low, vec2s high, float reach, guint columns, guint bands,
                           guint items);

/* Items in square bins that are as wide as they can be seen from. */
typedef struct {
    ThrCrowdGrid grid;
    ThrBuffer *keys; /* for a kernel to fill before each sort */
    ThrBuffer *order;
    ThrSorter *sorter;
} ThrBins;

/* The arguments that match a kernel's BIN_PARAMETERS. */
#define THR_BINS(bins) THR_GRID(&(bins)->grid), THR_BUFFER((bins)->order)

ThrBins *thr_bins_new(ThrDevice *device, vec2s low, vec2s high, float sight, guint item_limit);
void thr_bins_free(ThrBins *bins);
void thr_bins_sort(ThrBins *bins, guint items);
