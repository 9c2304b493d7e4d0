/* Which places may draw someone at each point of the ground, so that a passer-by need not look at
 * all of a town's. */
#pragma once

#include "kernels/world/errands.h"

#include <glib.h>

/* The gint32s that vicinity_cell() in kernels/world/errands.h describes, over `raster`, which is
 * filled. */
GArray *thr_vicinity_new(const Site *places, guint count, Raster *raster);
