#include "sim/streets/strips.h"

#define CELL 8.0f /* metres */

static gpointer cell_key(int x, int y)
{
    return GUINT_TO_POINTER((guint)x << 16 | ((guint)y & 0xffff));
}

static int cell_of(float metres)
{
    return (int)floorf(metres / CELL);
}

ThrStrips *thr_strips_new(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
}

static void add_strip(ThrStrips *strips, ThrStrip strip)
{
    vec2s low = glms_vec2_subs(glms_vec2_minv(strip.line.from, strip.line.to), strip.radius);
    vec2s high = glms_vec2_adds(glms_vec2_maxv(strip.line.from, strip.line.to), strip.radius);
    for (int y = cell_of(low.y); y <= cell_of(high.y); y++) {
        for (int x = cell_of(low.x); x <= cell_of(high.x); x++) {
            GArray *cell = g_hash_table_lookup(strips, cell_key(x, y));
            if (!cell) {
                cell = g_array_new(FALSE, FALSE, sizeof(ThrStrip));
                g_hash_table_insert(strips, cell_key(x, y), cell);
            }
            g_array_append_val(cell, strip);
        }
    }
}

void thr_strips_add(ThrStrips *strips, ThrPoints points, gboolean closed, float radius,
                    gconstpointer owner)
{
    ThrStrip strip = {.radius = radius, .owner = owner};
    for (guint i = 0; i + !closed < points.count; i++) {
        vec2s from = points.items[i], to = points.items[(i + 1) % points.count];
        int pieces = 1 + (int)(plane_distance(from, to) / CELL);
        for (int k = 0; k < pieces; k++) {
            strip.line = (ThrSegment){glms_vec2_lerp(from, to, (float)k / (float)pieces),
                                      glms_vec2_lerp(from, to, (float)(k + 1) / (float)pieces)};
            add_strip(strips, strip);
            strip.start += plane_distance(strip.line.from, strip.line.to);
        }
    }
}

const ThrStrip *thr_strips_at(ThrStrips *strips, vec2s point, guint *count)
{
    const GArray *cell = g_hash_table_lookup(strips, cell_key(cell_of(point.x), cell_of(point.y)));
    *count = cell ? cell->len : 0;
    return cell ? (const ThrStrip *)cell->data : NULL;
}

gboolean thr_strips_cover(ThrStrips *strips, vec2s point)
{
    guint count = 0;
    const ThrStrip *near = thr_strips_at(strips, point, &count);
    for (guint i = 0; i < count; i++) {
        if (plane_distance(point, plane_nearest(near[i].line, point, 0)) < near[i].radius)
            return TRUE;
    }
    return FALSE;
}
