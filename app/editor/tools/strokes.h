/* Plane geometry for lines that are drawn by hand. */
#pragma once

#include "sim/scene/values.h"

static inline ThrPoints thr_points_of(const GArray *array)
{
    return (ThrPoints){(vec2s *)array->data, array->len};
}

typedef struct {
    guint segment; /* from that point to the next */
    vec2s point;
    float distance;
    float arc_length; /* metres from the line's start */
} ThrNearest;

/* With no points, its distance is infinite. */
ThrNearest thr_stroke_nearest(ThrPoints line, gboolean closed, vec2s point);
gboolean thr_stroke_encloses(ThrPoints outline, vec2s point);
/* Positive when it runs anticlockwise. */
float thr_stroke_area(ThrPoints outline);
float thr_stroke_length(ThrPoints line);

/* As few of its points as stay within `tolerance` of it (Ramer, Douglas and Peucker). */
GArray *thr_stroke_simplify(ThrPoints line, float tolerance);

/* Outlines, as arrays of vec2s, that together cover what a brush of that width paints. An outline
 * cannot have a hole, so a stroke that makes one gives several. */
GPtrArray *thr_stroke_outlines(ThrPoints line, float width);
