/* An offscreen framebuffer in the current OpenGL context, with colour and depth. */
#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

typedef struct ThrCanvas ThrCanvas;

/* `smooth` antialiases edges, as far as the driver can. */
ThrCanvas *thr_canvas_new(int width, int height, gboolean smooth, GError **error);
void thr_canvas_free(ThrCanvas *canvas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrCanvas, thr_canvas_free)

/* Makes it the framebuffer that is drawn on. */
void thr_canvas_bind(const ThrCanvas *canvas);
/* Copies its colours, and its depths if the target has a depth buffer, to a framebuffer of the same
 * size, which is left bound. */
void thr_canvas_copy(const ThrCanvas *canvas, guint framebuffer);
/* What has been drawn, without alpha. */
GdkPixbuf *thr_canvas_read(const ThrCanvas *canvas);

/* As a PNG file. */
GBytes *thr_picture_encode(GdkPixbuf *picture, GError **error);
