/* The cut: a height above which a modelled set is not shown. INFINITY cuts nothing. */
#pragma once

#include "app/render/draw-list.h"
#include "sim/ground/terrain.h"

/* Metres above a floor at which it is cut to be seen: over people's heads, and under a ceiling. */
#define THR_CUT_OVER_FLOOR 2.0f

/* The cut that takes off a roof which covers much of the default floor. */
float thr_section_under_roof(const ThrTerrain *terrain);
/* The cut that shows the next storey up or down from `cut`. */
float thr_section_step(const ThrTerrain *terrain, float cut, gboolean upwards);
/* Draws where the cut passes through the set, whose walls would else be unseen from above.
 * `terrain` may be NULL. */
void thr_section_sketch(const ThrTerrain *terrain, float cut, ThrDrawList *draw_list);
