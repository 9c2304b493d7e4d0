/* Which places may draw someone at each point of the ground, so that a passer-by need not look at
 * all of a town's. */
#pragma once

#include "kernels/world/behaviour.h"

#include <glib.h>

/* The gint32s that site_grid_cell() in kernels/world/behaviour.h describes, over `raster`, which
 * is filled. */
GArray *thr_site_grid_new(const Site *places, guint count, Raster *raster);
