/* Building parts, after OpenStreetMap's Simple 3D Buildings: they stand in for the outline that
 * holds them, each with a height of its own. */
#pragma once

#include "sim/streets/plots.h"

/* Adds the `mapped` plots to `plots`, with every part made a building. It changes `mapped`. */
void thr_parts_resolve(GArray *mapped, GArray *plots);
