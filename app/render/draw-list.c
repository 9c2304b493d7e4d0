#include "app/render/draw-list.h"

#define CIRCLE_SIDES 32
#define RIM 0x1c1f26c0 /* the colour of a dot's outline */

static void decal_clear(gpointer data)
{
    g_object_unref(((ThrDecal *)data)->picture);
}

static void label_clear(gpointer data)
{
    g_free(((ThrLabel *)data)->text);
}

static GArray *array_new(guint size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, size);
    g_array_set_clear_func(array, clear);
    return array;
}

ThrDrawList *thr_draw_list_new(void)
{
    ThrDrawList *draw_list = g_new(ThrDrawList, 1);
    *draw_list = (ThrDrawList){
        .decals = array_new(sizeof(ThrDecal), decal_clear),
        .fills = array_new(sizeof(ThrFill), NULL),
        .strokes = array_new(sizeof(ThrStroke), NULL),
        .labels = array_new(sizeof(ThrLabel), label_clear),
        .legend = array_new(sizeof(ThrLabel), label_clear),
        .floor = NAN,
    };
    return draw_list;
}

void thr_draw_list_free(ThrDrawList *draw_list)
{
    if (!draw_list)
        return;
    g_array_unref(draw_list->decals);
    g_array_unref(draw_list->fills);
    g_array_unref(draw_list->strokes);
    g_array_unref(draw_list->labels);
    g_array_unref(draw_list->legend);
    g_free(draw_list);
}

void thr_draw_list_append(ThrDrawList *draw_list, const ThrDrawList *other)
{
    g_array_append_vals(draw_list->fills, other->fills->data, other->fills->len);
    g_array_append_vals(draw_list->strokes, other->strokes->data, other->strokes->len);
    g_array_append_vals(draw_list->decals, other->decals->data, other->decals->len);
    for (guint i = 0; i < other->decals->len; i++)
        g_object_ref(g_array_index(other->decals, ThrDecal, i).picture);
    for (guint i = 0; i < other->labels->len; i++) {
        ThrLabel label = g_array_index(other->labels, ThrLabel, i);
        label.text = g_strdup(label.text);
        g_array_append_val(draw_list->labels, label);
    }
    for (guint i = 0; i < other->legend->len; i++) {
        const ThrLabel *entry = &g_array_index(other->legend, ThrLabel, i);
        thr_draw_list_legend(draw_list, entry->colour, entry->text);
    }
}

void thr_draw_list_line(ThrDrawList *draw_list, vec3s from, vec3s to, ThrPen pen)
{
    ThrStroke stroke = {
        .from = from, .to = to, .pen = pen, .floors = {draw_list->floor, draw_list->floor}};
    g_array_append_val(draw_list->strokes, stroke);
}

static void add_raised_link(ThrDrawList *draw_list, vec3s from, vec3s to, float z, ThrPen pen)
{
    ThrStroke stroke = {.from = {{from.x, from.y, z}},
                        .to = {{to.x, to.y, z}},
                        .pen = pen,
                        .floors = {from.z, to.z}};
    g_array_append_val(draw_list->strokes, stroke);
}

void thr_draw_list_link(ThrDrawList *draw_list, vec3s from, vec3s to, ThrPen pen)
{
    add_raised_link(draw_list, from, to, 0, pen);
}

/* A point with its floor as z. */
static vec3s on_floor(const ThrDrawList *draw_list, ThrPoints points, guint index)
{
    gboolean has_own = points.heights && !isnan(points.heights[index]);
    return thr_at_height(points.items[index], has_own ? points.heights[index] : draw_list->floor);
}

void thr_draw_list_dot(ThrDrawList *draw_list, vec3s at, ThrPen pen)
{
    thr_draw_list_line(draw_list, at, at, (ThrPen){RIM, pen.pixels + 2.5f, pen.on_top});
    thr_draw_list_line(draw_list, at, at, pen);
}

void thr_draw_list_polyline(ThrDrawList *draw_list, ThrPoints points, gboolean closed, float z,
                            ThrPen pen)
{
    for (guint i = 0; i + (closed ? 0 : 1) < points.count; i++) {
        add_raised_link(draw_list, on_floor(draw_list, points, i),
                        on_floor(draw_list, points, (i + 1) % points.count), z, pen);
    }
}

void thr_draw_list_circle(ThrDrawList *draw_list, vec3s centre, float radius, ThrPen pen)
{
    thr_draw_list_ring(draw_list, centre, radius, CIRCLE_SIDES, pen);
}

void thr_draw_list_ring(ThrDrawList *draw_list, vec3s centre, float radius, int sides, ThrPen pen)
{
    vec2s points[CIRCLE_SIDES];
    for (int i = 0; i < sides; i++) {
        float angle = THR_TAU * (float)i / (float)sides;
        points[i] = (vec2s){{centre.x + radius * cosf(angle), centre.y + radius * sinf(angle)}};
    }
    thr_draw_list_polyline(draw_list, (ThrPoints){points, sides}, TRUE, centre.z, pen);
}

void thr_draw_list_arrowhead(ThrDrawList *draw_list, vec2s tip, vec2s direction, float size,
                             ThrPen pen)
{
    vec2s back = glms_vec2_scale_as(direction, -size);
    vec2s points[] = {glms_vec2_add(tip, glms_vec2_rotate(back, 0.55f)), tip,
                      glms_vec2_add(tip, glms_vec2_rotate(back, -0.55f))};
    thr_draw_list_polyline(draw_list, (ThrPoints){points, G_N_ELEMENTS(points)}, FALSE, 0, pen);
}

void thr_draw_list_triangles(ThrDrawList *draw_list, const vec2s *corners, guint count,
                             guint32 colour)
{
    for (guint i = 0; i + 2 < count; i += 3) {
        ThrFill fill = {.colour = colour};
        for (guint k = 0; k < 3; k++)
            fill.corners[k] = thr_at_height(corners[i + k], draw_list->floor);
        g_array_append_val(draw_list->fills, fill);
    }
}

void thr_draw_list_band(ThrDrawList *draw_list, ThrPoints line, float width, guint32 colour)
{
    vec3s before[2];
    for (guint i = 0; i < line.count; i++) {
        vec2s tangent =
            glms_vec2_sub(line.items[MIN(i + 1, line.count - 1)], line.items[MAX(i, 1) - 1]);
        vec2s aside = glms_vec2_scale_as((vec2s){{-tangent.y, tangent.x}}, width / 2);
        vec3s middle = on_floor(draw_list, line, i);
        vec3s here[] = {glms_vec3_add(middle, thr_at_height(aside, 0)),
                        glms_vec3_sub(middle, thr_at_height(aside, 0))};
        if (i > 0) {
            ThrFill halves[] = {{{before[0], before[1], here[1]}, colour},
                                {{before[0], here[1], here[0]}, colour}};
            g_array_append_vals(draw_list->fills, halves, G_N_ELEMENTS(halves));
        }
        memcpy(before, here, sizeof before);
    }
}

void thr_draw_list_decal(ThrDrawList *draw_list, ThrDecal decal)
{
    g_object_ref(decal.picture);
    decal.floor = draw_list->floor;
    g_array_append_val(draw_list->decals, decal);
}

void thr_draw_list_label(ThrDrawList *draw_list, vec3s at, guint32 colour, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    ThrLabel label = {.at = at,
                      .text = g_strdup_vprintf(format, arguments),
                      .colour = colour,
                      .floor = draw_list->floor};
    va_end(arguments);
    g_array_append_val(draw_list->labels, label);
}

void thr_draw_list_legend(ThrDrawList *draw_list, guint32 colour, const char *text)
{
    for (guint i = 0; i < draw_list->legend->len; i++) {
        if (g_str_equal(g_array_index(draw_list->legend, ThrLabel, i).text, text))
            return;
    }
    ThrLabel entry = {.text = g_strdup(text), .colour = colour};
    g_array_append_val(draw_list->legend, entry);
}
