/* The heights of the obstacles that a path's marks put in the way, in metres. */
#pragma once

#include <glib.h>

/* One hurdle stands across the middle of each `stride_over` mark. */
#define THR_HURDLE_HEIGHT 0.3f

/* The underside of the bars over a mark with that action, or 0 where it has none. */
static inline float thr_bar_height(const char *action)
{
    return g_str_equal(action, "crawl") ? 1 : g_str_equal(action, "squat") ? 1.45f : 0;
}
