/* Draws a draw list, except for its labels, over a picture in the current OpenGL context. */
#pragma once

#include "app/render/camera.h"
#include "app/render/draw-list.h"
#include "sim/ground/terrain.h"

typedef struct ThrPainter ThrPainter;

/* The picture in the bound framebuffer, as the renderer left it. */
typedef struct {
    ThrFrustum frustum;
    int width, height;
    float scale;               /* framebuffer pixels per pen pixel */
    const ThrTerrain *terrain; /* NULL for flat ground; otherwise hidden lines show faintly */
    float cut;                 /* nothing is drawn on floors above this height */
} ThrDrawTarget;

/* Converts a draw list's point to the frustum's space. False if its floor is cut away. */
gboolean thr_draw_target_point(const ThrDrawTarget *target, vec3s point, float floor,
                               vec3s *placed);

ThrPainter *thr_painter_new(void);
void thr_painter_free(ThrPainter *painter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPainter, thr_painter_free)

void thr_painter_draw(ThrPainter *painter, const ThrDrawList *draw_list,
                      const ThrDrawTarget *target);
