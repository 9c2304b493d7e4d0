/* A widget that shows what the renderer draws, with a draw list over it. The picture is kept, so a
 * new draw list alone is cheap. Without OpenGL 3.3 it says so in its place. */
#pragma once

#include "app/render/painter.h"
#include "app/render/view.h"

#include <gtk/gtk.h>

/* Each is called with the widget's OpenGL context current. */
typedef struct {
    /* Fills in the camera, the set and the crowd; the size and the quality are given. */
    gboolean (*compose)(gpointer data, ThrView *view, GError **error);
    /* May be NULL. Returns the terrain that the draw list lies on, or NULL. */
    const ThrTerrain *(*draw_list)(gpointer data, ThrDrawList *draw_list);
    /* Frees all that was made in the context. */
    void (*release)(gpointer data);
} ThrScreenSource;

#define THR_TYPE_SCREEN (thr_screen_get_type())
G_DECLARE_FINAL_TYPE(ThrScreen, thr_screen, THR, SCREEN, GtkGLArea)

void thr_screen_set_source(ThrScreen *screen, const ThrScreenSource *source, gpointer data);

void thr_screen_redraw(ThrScreen *screen);
void thr_screen_resketch(ThrScreen *screen);

GdkRGBA thr_rgba(guint32 colour);
