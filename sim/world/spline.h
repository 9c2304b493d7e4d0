/* The path layer: the cubic spline through a path's points, in even steps along its length. */
#pragma once

#include "sim/scene/scene.h"

#define THR_SPLINE_SPACING 0.25f /* metres, at most */

typedef struct {
    vec2s *points;   /* a closed path's last is its first */
    vec2s *tangents; /* unit vectors */
    guint count;     /* at least 2 */
    float spacing;   /* metres along the curve from each point to the next */
    float length;
    gboolean closed;
} ThrSpline;

ThrSpline *thr_spline_new(const ThrPath *path);
void thr_spline_free(ThrSpline *spline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSpline, thr_spline_free)
