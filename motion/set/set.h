/* A scene's set as a model without joints: its ground mesh, or else paving with its top at y = 0;
 * walls; buildings; escalators; movers; and the hurdles and bars of its paths' marks. */
#pragma once

#include "motion/rig/model.h"
#include "sim/scene/scene.h"

/* Ground without an outline reaches past all that the scene holds, and
 * past the `count` points of the plan in `visited`, which may be NULL. */
ThrModel *thr_set_model(const ThrScene *scene, const vec2s *visited, guint count);
