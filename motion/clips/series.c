#include "motion/clips/series.h"

#include <math.h>
#include <stdlib.h>

/* Fitting a line at each frame is a plain blur wherever the window is whole. */
void thr_series_smooth(float *values, guint count, float sigma, gboolean cyclic)
{
    int radius = (int)ceilf(3 * sigma);
    g_autofree float *old = g_memdup2(values, count * sizeof *values);
    g_autofree double *weights = g_new(double, radius + 1);
    for (int i = 0; i <= radius; i++)
        weights[i] = exp(-0.5 * i * i / sigma / sigma);
    for (guint frame = 0; frame < count; frame++) {
        double sum = 0, x = 0, xx = 0, y = 0, xy = 0;
        for (int i = -radius; i <= radius; i++) {
            int at = thr_series_step(frame, i, count, cyclic);
            if (at < 0)
                continue;
            double weight = weights[abs(i)];
            sum += weight;
            x += weight * i;
            xx += weight * i * i;
            y += weight * old[at];
            xy += weight * i * old[at];
        }
        double determinant = sum * xx - x * x;
        values[frame] = determinant > 1e-9 ? (xx * y - x * xy) / determinant : y / sum;
    }
}

void thr_series_erode(float *values, guint count, int radius, gboolean cyclic)
{
    g_autofree float *old = g_memdup2(values, count * sizeof *values);
    for (guint frame = 0; frame < count; frame++) {
        for (int i = -radius; i <= radius; i++) {
            int at = thr_series_step(frame, i, count, cyclic);
            if (at >= 0)
                values[frame] = fminf(values[frame], old[at]);
        }
    }
}

/* The nearest number in one direction, and how many frames away it is; NAN if there is none. */
static float nearest_number(const float *values, guint count, gboolean cyclic, guint frame,
                            int direction, int *distance)
{
    for (*distance = 1; *distance <= (int)count; ++*distance) {
        int at = thr_series_step(frame, direction * *distance, count, cyclic);
        if (at < 0)
            break;
        if (!isnan(values[at]))
            return values[at];
    }
    return NAN;
}

/* Each gap is filled from its front, so the number before a frame is always close by. */
void thr_series_fill_gaps(float *values, guint count, gboolean cyclic)
{
    for (guint frame = 0; frame < count; frame++) {
        if (!isnan(values[frame]))
            continue;
        int back, ahead;
        float before = nearest_number(values, count, cyclic, frame, -1, &back);
        float after = nearest_number(values, count, cyclic, frame, 1, &ahead);
        if (isnan(before) || isnan(after))
            values[frame] = isnan(before) && isnan(after) ? 0 : fminf(before, after);
        else
            values[frame] = before + (after - before) * back / (back + ahead);
    }
    if (cyclic)
        values[count - 1] = values[0];
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

float thr_series_quantile(float *values, guint count, float share)
{
    if (count == 0)
        return 0;
    qsort(values, count, sizeof *values, compare_floats);
    return values[(guint)lroundf(share * (count - 1))];
}
