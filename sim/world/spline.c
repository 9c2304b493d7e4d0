/* Centripetal Catmull-Rom: it makes no loops or cusps however unevenly the points are spaced, and
 * moving a point changes only the spans near it. */
#include "sim/world/spline.h"

#include "kernels/world/plane.h"

#define CHORDS_PER_STEP 4

/* A span as a cubic in t from 0 to 1, relative to its start so that far paths keep their shape. */
typedef struct {
    vec2s start, linear, square, cubic;
    guint chords; /* by which its length is measured */
} Span;

/* The rate of change at point `index`, for each unit of the root of distance. */
static vec2s slope_at(const ThrPath *path, guint index)
{
    guint count = path->points.count;
    const vec2s *points = path->points.items;
    vec2s before = plane_offset(points[(index + count - 1) % count], points[index]);
    vec2s after = plane_offset(points[index], points[(index + 1) % count]);
    if (!path->closed && index == 0)
        before = after;
    if (!path->closed && index == count - 1)
        after = before;
    float early = sqrtf(MAX(glms_vec2_norm(before), 1e-6f));
    float late = sqrtf(MAX(glms_vec2_norm(after), 1e-6f));
    return plane_mul_add(glms_vec2_scale(before, late / (early * (early + late))), after,
                         early / (late * (early + late)));
}

static Span span_of(const ThrPath *path, guint index)
{
    guint next = (index + 1) % path->points.count;
    vec2s chord = plane_offset(path->points.items[index], path->points.items[next]);
    float length = glms_vec2_norm(chord);
    vec2s leaving = glms_vec2_scale(slope_at(path, index), sqrtf(length));
    vec2s both = plane_mul_add(leaving, slope_at(path, next), sqrtf(length));
    vec2s cubic = plane_mul_add(both, chord, -2);
    return (Span){.start = path->points.items[index],
                  .linear = leaving,
                  .square = glms_vec2_sub(glms_vec2_sub(chord, leaving), cubic),
                  .cubic = cubic,
                  .chords = 8 + (guint)(CHORDS_PER_STEP * length / THR_SPLINE_SPACING)};
}

static vec2s span_offset(const Span *span, float t)
{
    return glms_vec2_scale(
        plane_mul_add(span->linear, plane_mul_add(span->square, span->cubic, t), t), t);
}

static vec2s span_slope(const Span *span, float t)
{
    return plane_mul_add(span->linear, plane_mul_add(span->square, span->cubic, 1.5f * t), 2 * t);
}

static void put_sample(ThrSpline *spline, guint index, const Span *span, float t)
{
    vec2s tangent = plane_direction(VEC2(0, 0), span_slope(span, t));
    if (plane_dot(tangent, tangent) == 0) /* where the path turns straight back */
        tangent = plane_direction(VEC2(0, 0), span_offset(span, 1));
    spline->points[index] = glms_vec2_add(span->start, span_offset(span, t));
    spline->tangents[index] = tangent;
}

/* Returns the path's length, and on the way fills the spline's samples if it has any. */
static double trace(const ThrPath *path, ThrSpline *spline)
{
    guint spans = path->points.count - (path->closed ? 0 : 1);
    guint filled = 0;
    double length = 0;
    for (guint i = 0; i < spans; i++) {
        Span span = span_of(path, i);
        for (guint chord = 0; chord < span.chords; chord++) {
            double step =
                glms_vec2_norm(span_slope(&span, (chord + 0.5f) / span.chords)) / span.chords;
            for (; filled + 1 < spline->count && filled * (double)spline->spacing < length + step;
                 filled++) {
                double share = (filled * (double)spline->spacing - length) / step;
                put_sample(spline, filled, &span, (chord + share) / span.chords);
            }
            length += step;
        }
        if (i + 1 == spans && spline->count > 0) {
            put_sample(spline, filled, &span, 1);
            spline->points[filled] = path->points.items[spans % path->points.count];
        }
    }
    return length;
}

ThrSpline *thr_spline_new(const ThrPath *path)
{
    ThrSpline *spline = g_new0(ThrSpline, 1);
    spline->closed = path->closed;
    spline->length = trace(path, spline);
    spline->count = 1 + MAX(1, (guint)ceilf(spline->length / THR_SPLINE_SPACING - 1e-3f));
    spline->spacing = spline->length / (spline->count - 1);
    spline->points = g_new0(vec2s, spline->count);
    spline->tangents = g_new0(vec2s, spline->count);
    trace(path, spline);
    return spline;
}

void thr_spline_free(ThrSpline *spline)
{
    if (!spline)
        return;
    g_free(spline->points);
    g_free(spline->tangents);
    g_free(spline);
}
