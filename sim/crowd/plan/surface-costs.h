/* What a scene's surfaces add to the cost of a step. */
#pragma once

#include "sim/crowd/plan/costs.h"

/* Metres. A coarser field misses pavements and passages, and leads people worse than none. */
#define THR_MAX_SURFACE_CELL 1.0f

gboolean thr_surface_costs_exist(const ThrScene *scene);

/* Adds the topmost surface's cost to the DIRECTIONS costs of each cell on the default floor. */
void thr_surface_costs_add(const ThrWorld *world, Raster raster, float *costs);
