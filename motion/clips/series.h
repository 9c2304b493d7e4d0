/* Filters for a number that has one value a frame. In a cyclic series the last repeats the first.
 */
#pragma once

#include <glib.h>

/* A Gaussian blur, `sigma` frames wide. It keeps a straight line straight up to its ends. */
void thr_series_smooth(float *values, guint count, float sigma, gboolean cyclic);

/* Replaces each value by the minimum within `radius` frames. */
void thr_series_erode(float *values, guint count, int radius, gboolean cyclic);

/* Fills each run of NANs with a straight line. Where all are NAN they become 0. */
void thr_series_fill_gaps(float *values, guint count, gboolean cyclic);

/* The value that `share` of them lie below, or 0 if there are none. Sorts them. */
float thr_series_quantile(float *values, guint count, float share);

/* The frame `offset` after `frame`: wrapped if cyclic, and otherwise -1 beyond the ends. */
static inline int thr_series_step(guint frame, int offset, guint count, gboolean cyclic)
{
    int at = (int)frame + offset;
    int period = (int)count - 1;
    if (cyclic)
        return (at % period + period) % period;
    return at >= 0 && at <= period ? at : -1;
}
