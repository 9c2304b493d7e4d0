#include "sim/world/seams.h"

#define SAME_POINT 0.003f /* metres; each layer's edges are rounded on their own */

/* A layer has its inside on the left, so the south one runs west along the seam. */
static ThrSegment eastward(ThrSegment edge, int side)
{
    return side == 0 ? (ThrSegment){edge.to, edge.from} : edge;
}

static gboolean lies_along(ThrSegment line, ThrSegment seam)
{
    return fabsf(line.from.y - seam.from.y) < SAME_POINT &&
           fabsf(line.to.y - seam.from.y) < SAME_POINT &&
           MIN(line.to.x, seam.to.x) - MAX(line.from.x, seam.from.x) > 2 * SAME_POINT;
}

static gboolean is_same(vec2s a, vec2s b)
{
    return a.x == b.x && a.y == b.y;
}

/* Makes `point` the start (or else the end) of an edge, by moving that or by splitting the edge. */
static void pin_end(GArray *edges, guint index, gboolean is_start, vec2s point)
{
    ThrSegment *edge = &g_array_index(edges, ThrSegment, index);
    vec2s *end = is_start ? &edge->from : &edge->to;
    vec2s old = *end;
    if (fabsf(old.x - point.x) >= SAME_POINT) {
        ThrSegment rest = is_start ? (ThrSegment){old, point} : (ThrSegment){point, old};
        *end = point;
        g_array_append_val(edges, rest);
        return;
    }
    for (guint i = 0; i < edges->len; i++) {
        edge = &g_array_index(edges, ThrSegment, i);
        edge->from = is_same(edge->from, old) ? point : edge->from;
        edge->to = is_same(edge->to, old) ? point : edge->to;
    }
}

static void open_seam(ThrSeam seam, GArray **edges, GArray *open)
{
    GArray *south = edges[seam.layers[0]];
    GArray *north = edges[seam.layers[1]];
    for (guint i = 0; i < south->len; i++) {
        for (guint j = 0; j < north->len; j++) {
            ThrSegment a = eastward(g_array_index(south, ThrSegment, i), 0);
            ThrSegment b = eastward(g_array_index(north, ThrSegment, j), 1);
            if (!lies_along(a, seam.line))
                break;
            if (!lies_along(b, seam.line) || !lies_along(b, a))
                continue;
            ThrSeam stretch = seam;
            stretch.line =
                (ThrSegment){a.from.x > b.from.x ? a.from : b.from, a.to.x < b.to.x ? a.to : b.to};
            pin_end(south, i, TRUE, stretch.line.to);
            pin_end(south, i, FALSE, stretch.line.from);
            pin_end(north, j, TRUE, stretch.line.from);
            pin_end(north, j, FALSE, stretch.line.to);
            g_array_append_val(open, stretch);
        }
    }
}

GArray *thr_seams_open(const ThrFloorPlan *plan, GArray **edges)
{
    GArray *open = g_array_new(FALSE, FALSE, sizeof(ThrSeam));
    for (guint i = 0; plan->terrain && i < plan->terrain->seams.count; i++) {
        ThrSeam seam = plan->terrain->seams.items[i];
        if (!plan->uses_region[seam.region])
            continue;
        seam.layers[0] = plan->layers[seam.layers[0]];
        seam.layers[1] = plan->layers[seam.layers[1]];
        open_seam(seam, edges, open);
    }
    return open;
}

gboolean thr_seams_include(const GArray *seams, guint layer, ThrSegment edge)
{
    for (guint i = 0; i < 2 * seams->len; i++) {
        const ThrSeam *seam = &g_array_index(seams, ThrSeam, i / 2);
        ThrSegment line = eastward(edge, (int)(i % 2));
        if (seam->layers[i % 2] == layer && is_same(line.from, seam->line.from) &&
            is_same(line.to, seam->line.to))
            return TRUE;
    }
    return FALSE;
}
