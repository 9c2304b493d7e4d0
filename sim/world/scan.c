#include "sim/world/scan.h"

/* Where an edge crosses the centres of a row, in cells. */
typedef struct {
    int row;
    float x;
} Crossing;

static int compare_crossings(gconstpointer first, gconstpointer second)
{
    const Crossing *a = first;
    const Crossing *b = second;
    return a->row != b->row ? a->row - b->row : (a->x > b->x) - (a->x < b->x);
}

/* In cells, from its lower end to its upper. */
static ThrSegment upward_edge(Raster raster, const GArray *edges, guint index)
{
    vec2s from = raster_place(raster, g_array_index(edges, ThrSegment, index).from);
    vec2s to = raster_place(raster, g_array_index(edges, ThrSegment, index).to);
    return from.y <= to.y ? (ThrSegment){from, to} : (ThrSegment){to, from};
}

static float x_at(ThrSegment edge, float y)
{
    return glm_lerp(edge.from.x, edge.to.x,
                    glm_clamp_zo((y - edge.from.y) / (edge.to.y - edge.from.y)));
}

/* The first whole number from `place` on, kept from 0 to `count`. */
static int first_from(float place, int count)
{
    return (int)ceilf(glm_clamp(place, 0, (float)count));
}

static void visit_row(Raster raster, int row, float from, float to, ThrCellVisitor visit,
                      gpointer data)
{
    for (int x = first_from(from, raster.columns), end = first_from(to, raster.columns); x < end;
         x++)
        visit((gsize)row * raster.columns + x, data);
}

void thr_scan_inside(Raster raster, const GArray *edges, ThrCellVisitor visit, gpointer data)
{
    g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = upward_edge(raster, edges, i);
        for (int row = first_from(edge.from.y, raster.rows);
             row < first_from(edge.to.y, raster.rows); row++)
            g_array_append_vals(crossings, &(Crossing){row, x_at(edge, (float)row)}, 1);
    }
    g_array_sort(crossings, compare_crossings);
    for (guint i = 0; i + 1 < crossings->len; i += 2) {
        const Crossing *pair = &g_array_index(crossings, Crossing, i);
        visit_row(raster, pair[0].row, pair[0].x, pair[1].x, visit, data);
    }
}

void thr_scan_rim(Raster raster, const GArray *edges, ThrCellVisitor visit, gpointer data)
{
    for (guint i = 0; i < edges->len; i++) {
        ThrSegment edge = upward_edge(raster, edges, i);
        gboolean is_level = edge.from.y == edge.to.y;
        for (int row = first_from(edge.from.y - 1, raster.rows);
             row < first_from(edge.to.y + 1, raster.rows); row++) {
            float a = is_level ? edge.from.x : x_at(edge, row - 1.0f);
            float b = is_level ? edge.to.x : x_at(edge, row + 1.0f);
            visit_row(raster, row, MIN(a, b) - 1, MAX(a, b) + 1, visit, data);
        }
    }
}
