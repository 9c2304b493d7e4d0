#include "sim/tracks/smooth.h"

/* Standard deviations, in seconds. A head sways once a stride, at 0.7 to 1 Hz, of which the
 * first keeps a fifth or less while it cuts a corner by only centimetres. */
#define SWAY_WINDOW 0.4
#define TREND_WINDOW 2.5
#define HEADING_WINDOW 0.25

/* Chosen by eye. Speeds are in metres a second. */
#define MAX_TURN_RATE (THR_TAU / 2) /* radians a second */
#define SHUFFLING_SPEED 0.2f        /* below it the heading follows the trend alone */
#define WALKING_SPEED 0.7f          /* above it, the current velocity alone */
#define MIN_HEADING_SPEED 0.03      /* below it the heading is held */

#define GAUSSIAN_RADIUS 3.5 /* standard deviations; the weight there is 0.2% */

/* Fits a line to the values round each one, weighted by a Gaussian of `window` frames. Unlike a
 * mean, a line does not slow the ends of a track down. `slopes` are per frame. */
static void fit_lines(const double *values, guint count, double window, double *fitted,
                      double *slopes)
{
    int radius = (int)ceil(GAUSSIAN_RADIUS * window);
    g_autofree double *weights = g_new(double, radius + 1);
    for (int i = 0; i <= radius; i++)
        weights[i] = exp(-0.5 * i * i / (window * window));
    for (int at = 0; at < (int)count; at++) {
        double total = 0, time = 0, square = 0, value = 0, product = 0;
        for (int i = MAX(-radius, -at); i <= MIN(radius, (int)count - 1 - at); i++) {
            double weight = weights[ABS(i)];
            total += weight;
            time += weight * i;
            square += weight * i * i;
            value += weight * values[at + i];
            product += weight * i * values[at + i];
        }
        double spread = total * square - time * time;
        slopes[at] = spread > 1e-9 ? (total * product - time * value) / spread : 0;
        fitted[at] = (value - slopes[at] * time) / total;
    }
}

/* A walker faces along its velocity. One that shuffles in a queue is jostled in all directions, so
 * it faces along the trend of a few seconds. `wanted` is NAN where both are too slow to tell. */
static void find_headings(double *const step[2], double *const trend[2], guint count, double fps,
                          double *wanted)
{
    for (guint i = 0; i < count; i++) {
        double walking = glm_smoothstep(SHUFFLING_SPEED, WALKING_SPEED,
                                        (float)(hypot(step[0][i], step[1][i]) * fps));
        double x = walking * step[0][i] + (1 - walking) * trend[0][i];
        double y = walking * step[1][i] + (1 - walking) * trend[1][i];
        wanted[i] = hypot(x, y) * fps > MIN_HEADING_SPEED ? atan2(y, x) : NAN;
    }
}

static void limit_turning(double *headings, guint count, double fps)
{
    guint first = 0;
    while (first < count && isnan(headings[first]))
        first++;
    double heading = first < count ? headings[first] : 0;
    double max_turn = MAX_TURN_RATE / fps;
    for (guint i = 0; i < count; i++) {
        double turn = isnan(headings[i]) ? 0 : remainder(headings[i] - heading, THR_TAU);
        heading += CLAMP(turn, -max_turn, max_turn);
        headings[i] = heading;
    }
}

void thr_track_smooth_measured(ThrTrack *track, double fps)
{
    gsize count = track->count;
    g_autofree double *scratch = g_new(double, 6 * count);
    double *values = scratch;
    double *fitted = scratch + count;
    double *step[2] = {scratch + 2 * count, scratch + 3 * count};
    double *trend[2] = {scratch + 4 * count, scratch + 5 * count};
    for (int axis = 0; axis < 2; axis++) {
        for (guint i = 0; i < count; i++)
            values[i] = axis ? track->samples[i].y : track->samples[i].x;
        fit_lines(values, count, TREND_WINDOW * fps, fitted, trend[axis]);
        fit_lines(values, count, SWAY_WINDOW * fps, fitted, step[axis]);
        for (guint i = 0; i < count; i++)
            *(axis ? &track->samples[i].y : &track->samples[i].x) = (float)fitted[i];
    }
    find_headings(step, trend, count, fps, values);
    limit_turning(values, count, fps);
    fit_lines(values, count, HEADING_WINDOW * fps, fitted, step[0]);
    for (guint i = 0; i < count; i++)
        track->samples[i].heading = (float)remainder(fitted[i], THR_TAU);
}
