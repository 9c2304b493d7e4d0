#include "app/render/sketch.h"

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

ThrSketch *thr_sketch_new(void)
{
    ThrSketch *sketch = g_new(ThrSketch, 1);
    *sketch = (ThrSketch){
        .decals = array_new(sizeof(ThrDecal), decal_clear),
        .fills = array_new(sizeof(ThrFill), NULL),
        .strokes = array_new(sizeof(ThrStroke), NULL),
        .labels = array_new(sizeof(ThrLabel), label_clear),
        .legend = array_new(sizeof(ThrLabel), label_clear),
    };
    return sketch;
}

void thr_sketch_free(ThrSketch *sketch)
{
    if (!sketch)
        return;
    g_array_unref(sketch->decals);
    g_array_unref(sketch->fills);
    g_array_unref(sketch->strokes);
    g_array_unref(sketch->labels);
    g_array_unref(sketch->legend);
    g_free(sketch);
}

void thr_sketch_append(ThrSketch *sketch, const ThrSketch *other)
{
    g_array_append_vals(sketch->fills, other->fills->data, other->fills->len);
    g_array_append_vals(sketch->strokes, other->strokes->data, other->strokes->len);
    for (guint i = 0; i < other->decals->len; i++)
        thr_sketch_decal(sketch, g_array_index(other->decals, ThrDecal, i));
    for (guint i = 0; i < other->labels->len; i++) {
        const ThrLabel *label = &g_array_index(other->labels, ThrLabel, i);
        thr_sketch_label(sketch, label->at, label->colour, "%s", label->text);
    }
    for (guint i = 0; i < other->legend->len; i++) {
        const ThrLabel *entry = &g_array_index(other->legend, ThrLabel, i);
        thr_sketch_legend(sketch, entry->colour, entry->text);
    }
}

void thr_sketch_line(ThrSketch *sketch, vec3s from, vec3s to, ThrPen pen)
{
    ThrStroke stroke = {from, to, pen};
    g_array_append_val(sketch->strokes, stroke);
}

void thr_sketch_dot(ThrSketch *sketch, vec3s at, ThrPen pen)
{
    thr_sketch_line(sketch, at, at, (ThrPen){RIM, pen.pixels + 2.5f, pen.on_top});
    thr_sketch_line(sketch, at, at, pen);
}

void thr_sketch_polyline(ThrSketch *sketch, ThrPoints points, gboolean closed, float z, ThrPen pen)
{
    for (guint i = 0; i + (closed ? 0 : 1) < points.count; i++) {
        thr_sketch_line(sketch, thr_at_height(points.items[i], z),
                        thr_at_height(points.items[(i + 1) % points.count], z), pen);
    }
}

void thr_sketch_circle(ThrSketch *sketch, vec3s centre, float radius, ThrPen pen)
{
    thr_sketch_ring(sketch, centre, radius, CIRCLE_SIDES, pen);
}

void thr_sketch_ring(ThrSketch *sketch, vec3s centre, float radius, int sides, ThrPen pen)
{
    vec2s points[CIRCLE_SIDES];
    for (int i = 0; i < sides; i++) {
        float angle = THR_TAU * (float)i / (float)sides;
        points[i] = (vec2s){{centre.x + radius * cosf(angle), centre.y + radius * sinf(angle)}};
    }
    thr_sketch_polyline(sketch, (ThrPoints){points, sides}, TRUE, centre.z, pen);
}

void thr_sketch_arrowhead(ThrSketch *sketch, vec2s tip, vec2s direction, float size, ThrPen pen)
{
    vec2s back = glms_vec2_scale_as(direction, -size);
    vec2s points[] = {glms_vec2_add(tip, glms_vec2_rotate(back, 0.55f)), tip,
                      glms_vec2_add(tip, glms_vec2_rotate(back, -0.55f))};
    thr_sketch_polyline(sketch, (ThrPoints){points, G_N_ELEMENTS(points)}, FALSE, 0, pen);
}

void thr_sketch_triangles(ThrSketch *sketch, const vec2s *corners, guint count, guint32 colour)
{
    for (guint i = 0; i + 2 < count; i += 3) {
        ThrFill fill = {{corners[i], corners[i + 1], corners[i + 2]}, colour};
        g_array_append_val(sketch->fills, fill);
    }
}

void thr_sketch_band(ThrSketch *sketch, ThrPoints line, float width, guint32 colour)
{
    vec2s before[2];
    for (guint i = 0; i < line.count; i++) {
        vec2s tangent =
            glms_vec2_sub(line.items[MIN(i + 1, line.count - 1)], line.items[MAX(i, 1) - 1]);
        vec2s aside = glms_vec2_scale_as((vec2s){{-tangent.y, tangent.x}}, width / 2);
        vec2s here[] = {glms_vec2_add(line.items[i], aside), glms_vec2_sub(line.items[i], aside)};
        if (i > 0) {
            vec2s corners[] = {before[0], before[1], here[1], before[0], here[1], here[0]};
            thr_sketch_triangles(sketch, corners, G_N_ELEMENTS(corners), colour);
        }
        memcpy(before, here, sizeof before);
    }
}

void thr_sketch_decal(ThrSketch *sketch, ThrDecal decal)
{
    g_object_ref(decal.picture);
    g_array_append_val(sketch->decals, decal);
}

void thr_sketch_label(ThrSketch *sketch, vec3s at, guint32 colour, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    ThrLabel label = {at, g_strdup_vprintf(format, arguments), colour};
    va_end(arguments);
    g_array_append_val(sketch->labels, label);
}

void thr_sketch_legend(ThrSketch *sketch, guint32 colour, const char *text)
{
    for (guint i = 0; i < sketch->legend->len; i++) {
        if (g_str_equal(g_array_index(sketch->legend, ThrLabel, i).text, text))
            return;
    }
    ThrLabel entry = {.text = g_strdup(text), .colour = colour};
    g_array_append_val(sketch->legend, entry);
}
