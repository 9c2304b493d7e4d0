/* Debug drawing and overlays: lines, dots, fills, decals and labels. A draw list is
 * plain data in the scene's space (metres, with z up from the ground); painter.h draws it. Colours
 * are sRGB, as 0xRRGGBBAA. */
#pragma once

#include "sim/scene/values.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

typedef struct {
    guint32 colour;
    float pixels;    /* the width of a line or a dot */
    gboolean on_top; /* else the set and the crowd hide it */
} ThrPen;

typedef struct {
    vec3s from, to; /* the same for a dot */
    ThrPen pen;
} ThrStroke;

typedef struct {
    vec2s corners[3]; /* on the ground */
    guint32 colour;
} ThrFill;

typedef struct {
    GdkPixbuf *picture;
    vec2s corners[4]; /* on the ground: top left, top right, bottom left, bottom right */
    float opacity;
} ThrDecal;

typedef struct {
    vec3s at;
    char *text;
    guint32 colour; /* of its background */
} ThrLabel;

typedef struct {
    GArray *decals, *fills, *strokes, *labels; /* drawn in this order */
    GArray *legend;                            /* of ThrLabel, whose positions are ignored */
} ThrSketch;

ThrSketch *thr_sketch_new(void);
void thr_sketch_free(ThrSketch *sketch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSketch, thr_sketch_free)

void thr_sketch_append(ThrSketch *sketch, const ThrSketch *other);

static inline vec3s thr_at_height(vec2s point, float z)
{
    return (vec3s){{point.x, point.y, z}};
}

static inline guint32 thr_with_alpha(guint32 colour, float alpha)
{
    return (colour & 0xffffff00) | (guint32)(255 * alpha);
}

void thr_sketch_line(ThrSketch *sketch, vec3s from, vec3s to, ThrPen pen);
/* With a dark rim, so that it shows on anything. */
void thr_sketch_dot(ThrSketch *sketch, vec3s at, ThrPen pen);
void thr_sketch_polyline(ThrSketch *sketch, ThrPoints points, gboolean closed, float z, ThrPen pen);
void thr_sketch_circle(ThrSketch *sketch, vec3s centre, float radius, ThrPen pen);
/* A cheaper one, of at most 32 sides. */
void thr_sketch_ring(ThrSketch *sketch, vec3s centre, float radius, int sides, ThrPen pen);
/* The head of an arrow on the ground, `size` metres long. */
void thr_sketch_arrowhead(ThrSketch *sketch, vec2s tip, vec2s direction, float size, ThrPen pen);
/* `corners` are three to a triangle. */
void thr_sketch_triangles(ThrSketch *sketch, const vec2s *corners, guint count, guint32 colour);
void thr_sketch_band(ThrSketch *sketch, ThrPoints line, float width, guint32 colour);
/* `picture` has alpha, and must not change while it is in use. */
void thr_sketch_decal(ThrSketch *sketch, ThrDecal decal);
void thr_sketch_label(ThrSketch *sketch, vec3s at, guint32 colour, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* An entry that is already there is not repeated. */
void thr_sketch_legend(ThrSketch *sketch, guint32 colour, const char *text);
