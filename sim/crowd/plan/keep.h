/* The field that keeps people to one side in the areas that have `keep`. */
#pragma once

#include "sim/crowd/plan/costs.h"

/* For g_free(). Without such areas it is NULL, and the raster has no cells. */
KeepCell *thr_keep_field(ThrWorld *world, Raster *raster);
