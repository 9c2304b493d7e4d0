#include "app/editor/tools/strokes.h"

#include "sim/world/shape.h"

ThrNearest thr_stroke_nearest(ThrPoints line, gboolean closed, vec2s point)
{
    ThrNearest nearest = {.distance = INFINITY};
    float travelled = 0;
    guint segments = closed || line.count < 2 ? line.count : line.count - 1;
    for (guint i = 0; i < segments; i++) {
        vec2s from = line.items[i];
        vec2s side = glms_vec2_sub(line.items[(i + 1) % line.count], from);
        float length = glms_vec2_norm(side);
        float share =
            length > 0 ? glms_vec2_dot(glms_vec2_sub(point, from), side) / (length * length) : 0;
        vec2s foot = glms_vec2_muladds(side, glm_clamp_zo(share), from);
        float distance = glms_vec2_distance(foot, point);
        if (distance < nearest.distance)
            nearest = (ThrNearest){.segment = i,
                                   .point = foot,
                                   .distance = distance,
                                   .arc_length = travelled + glm_clamp_zo(share) * length};
        travelled += length;
    }
    return nearest;
}

gboolean thr_stroke_encloses(ThrPoints outline, vec2s point)
{
    gboolean inside = FALSE;
    for (guint i = 0; i < outline.count; i++) {
        vec2s a = outline.items[i];
        vec2s b = outline.items[(i + 1) % outline.count];
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside;
}

float thr_stroke_area(ThrPoints outline)
{
    float twice = 0;
    for (guint i = 2; i < outline.count; i++) {
        twice += glms_vec2_cross(glms_vec2_sub(outline.items[i - 1], outline.items[0]),
                                 glms_vec2_sub(outline.items[i], outline.items[0]));
    }
    return twice / 2;
}

float thr_stroke_length(ThrPoints line)
{
    float length = 0;
    for (guint i = 1; i < line.count; i++)
        length += glms_vec2_distance(line.items[i - 1], line.items[i]);
    return length;
}

/* Appends the points that are kept, but for the first. */
static void keep_corners(ThrPoints line, float tolerance, GArray *kept)
{
    vec2s chord[] = {line.items[0], line.items[line.count - 1]};
    guint corner = 0;
    float furthest = tolerance;
    for (guint i = 1; i + 1 < line.count; i++) {
        float distance = thr_stroke_nearest((ThrPoints){chord, 2}, FALSE, line.items[i]).distance;
        if (distance > furthest) {
            furthest = distance;
            corner = i;
        }
    }
    if (corner == 0) {
        g_array_append_val(kept, chord[1]);
        return;
    }
    keep_corners((ThrPoints){line.items, corner + 1}, tolerance, kept);
    keep_corners((ThrPoints){line.items + corner, line.count - corner}, tolerance, kept);
}

GArray *thr_stroke_simplify(ThrPoints line, float tolerance)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(vec2s));
    g_array_append_vals(kept, line.items, MIN(line.count, 1));
    if (line.count > 1)
        keep_corners(line, tolerance, kept);
    return kept;
}

static void add_outlines(ThrPoints line, float width, GPtrArray *outlines)
{
    g_autoptr(ThrShape) shape = thr_shape_from_wall(&(ThrWall){.points = line, .thickness = width});
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(vec2s));
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = g_array_index(edges, ThrSegment, i);
        g_array_append_val(ring, edge.from);
        if (glms_vec2_eqv(edge.to, g_array_index(ring, vec2s, 0)))
            break;
    }
    if (ring->len < edges->len && line.count > 3) {
        /* The halves share a segment, so that no gap opens at a corner. */
        guint half = line.count / 2;
        add_outlines((ThrPoints){line.items, half + 1}, width, outlines);
        add_outlines((ThrPoints){line.items + half - 1, line.count - half + 1}, width, outlines);
    } else if (ring->len >= 3) {
        g_ptr_array_add(outlines, g_steal_pointer(&ring));
    }
}

GPtrArray *thr_stroke_outlines(ThrPoints line, float width)
{
    GPtrArray *outlines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (line.count >= 2)
        add_outlines(line, width, outlines);
    return outlines;
}
