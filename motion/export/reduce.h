/* Key reduction: replaces frames by linear interpolation wherever that moves no joint or vertex
 * further than a tolerance, and marks the frames at which each channel still needs a key.
 *
 * It works in windows that start at fixed frames of the shot, and no window depends on another.
 * So a range of frames, if it is posed out to whole windows, matches the whole shot exactly. */
#pragma once

#include "motion/export/take.h"

/* Every frame that is a multiple of this is a key. */
#define THR_REDUCE_WINDOW 48

/* `transforms` are those of `motion`, and are changed. `tolerance` is in metres. Returns the marks
 * for the motion's `keys`, to be freed with g_free(). */
guint8 *thr_reduce(const ThrAgentMotion *motion, ThrTransform *transforms, float tolerance);
