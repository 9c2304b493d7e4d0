/* Where two layers still meet once the scene's walls and buildings are cut out of both. */
#pragma once

#include "sim/world/floor-plan.h"

/* Returns the open stretches of the plan's seams, as ThrSeam in its layers. `edges` has the
 * thr_shape_edges() of each layer, which are changed so that each stretch is exactly one edge of
 * both its layers. */
GArray *thr_seams_open(const ThrFloorPlan *plan, GArray **edges);

/* Whether an edge of a layer is one of those stretches. */
gboolean thr_seams_include(const GArray *seams, guint layer, ThrSegment edge);
