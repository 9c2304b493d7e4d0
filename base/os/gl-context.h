/* OpenGL 3.3, or else OpenGL ES 3.2, without a window or a display, for the command line and the
 * tests. The context is current on the thread that made it. Free all that was made in it first. */
#pragma once

#include <glib.h>

typedef struct ThrGlContext ThrGlContext;

/* On a graphics card if there is one, else in software. */
ThrGlContext *thr_gl_context_new(GError **error);
void thr_gl_context_free(ThrGlContext *context);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrGlContext, thr_gl_context_free)

/* The GL_RENDERER string, and a word on it if it is OpenGL ES. */
const char *thr_gl_context_name(const ThrGlContext *context);
