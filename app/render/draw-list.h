/* Debug drawing and overlays: lines, dots, fills, decals and labels. A draw list is
 * plain data in the scene's space (metres, with z up from the ground); painter.h draws it. Colours
 * are sRGB, as 0xRRGGBBAA.
 *
 * A `floor` says which ground that is in a modelled set: the one near that height, or with NAN the
 * default one. The heights of a ThrPoints are floors too. */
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
    float floors[2];
} ThrStroke;

typedef struct {
    vec3s corners[3]; /* on the ground; z is the floor */
    guint32 colour;
} ThrFill;

typedef struct {
    GdkPixbuf *picture;
    vec2s corners[4]; /* on the ground: top left, top right, bottom left, bottom right */
    float opacity;
    float floor; /* set by the list */
} ThrDecal;

typedef struct {
    vec3s at;
    char *text;
    guint32 colour; /* of its background */
    float floor;
} ThrLabel;

typedef struct {
    GArray *decals, *fills, *strokes, *labels; /* drawn in this order */
    GArray *legend;                            /* of ThrLabel, whose positions are ignored */
    float floor;                               /* of all that is added next; NAN at first */
} ThrDrawList;

ThrDrawList *thr_draw_list_new(void);
void thr_draw_list_free(ThrDrawList *draw_list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrDrawList, thr_draw_list_free)

void thr_draw_list_append(ThrDrawList *draw_list, const ThrDrawList *other);

static inline vec3s thr_at_height(vec2s point, float z)
{
    return (vec3s){{point.x, point.y, z}};
}

static inline guint32 thr_with_alpha(guint32 colour, float alpha)
{
    return (colour & 0xffffff00) | (guint32)(255 * alpha);
}

void thr_draw_list_line(ThrDrawList *draw_list, vec3s from, vec3s to, ThrPen pen);
/* Along the ground from one floor to another: each z is a floor. */
void thr_draw_list_link(ThrDrawList *draw_list, vec3s from, vec3s to, ThrPen pen);
/* With a dark rim, so that it shows on anything. */
void thr_draw_list_dot(ThrDrawList *draw_list, vec3s at, ThrPen pen);
void thr_draw_list_polyline(ThrDrawList *draw_list, ThrPoints points, gboolean closed, float z,
                            ThrPen pen);
void thr_draw_list_circle(ThrDrawList *draw_list, vec3s centre, float radius, ThrPen pen);
/* A cheaper one, of at most 32 sides. */
void thr_draw_list_ring(ThrDrawList *draw_list, vec3s centre, float radius, int sides, ThrPen pen);
/* The head of an arrow on the ground, `size` metres long. */
void thr_draw_list_arrowhead(ThrDrawList *draw_list, vec2s tip, vec2s direction, float size,
                             ThrPen pen);
/* `corners` are three to a triangle. */
void thr_draw_list_triangles(ThrDrawList *draw_list, const vec2s *corners, guint count,
                             guint32 colour);
void thr_draw_list_band(ThrDrawList *draw_list, ThrPoints line, float width, guint32 colour);
/* `picture` has alpha, and must not change while it is in use. */
void thr_draw_list_decal(ThrDrawList *draw_list, ThrDecal decal);
void thr_draw_list_label(ThrDrawList *draw_list, vec3s at, guint32 colour, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* An entry that is already there is not repeated. */
void thr_draw_list_legend(ThrDrawList *draw_list, guint32 colour, const char *text);
