/* The heights of the obstacles that a path's marks put in the way, in metres. */
#pragma once

#include "sim/scene/actions.h"

#define THR_HURDLE_HEIGHT (thr_action_type("stride_over")->hurdle)
#define thr_bar_height(action) (thr_action_type(action)->clearance)
