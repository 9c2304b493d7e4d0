/* A scene's set as a model without joints: paved ground with its top at y = 0, walls, and
 * buildings with windows, cornices, and awnings in the colour of their first tag. */
#pragma once

#include "motion/rig/model.h"
#include "sim/scene/scene.h"

/* The model has one mesh. Ground without an outline reaches past all that the scene holds, and
 * past the `count` points of the plan in `visited`, which may be NULL. */
ThrModel *thr_set_model(const ThrScene *scene, const vec2s *visited, guint count);
