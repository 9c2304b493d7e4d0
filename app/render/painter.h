/* Draws a sketch, but for its words, over a picture in the current OpenGL context. */
#pragma once

#include "app/render/camera.h"
#include "app/render/sketch.h"
#include "sim/ground/terrain.h"

typedef struct ThrPainter ThrPainter;

/* The picture in the bound framebuffer, as the renderer left it. */
typedef struct {
    ThrFrustum frustum;
    int width, height;
    float scale;               /* the picture's pixels to one of a pen's */
    const ThrTerrain *terrain; /* NULL is level. On any other, nothing hides the sketch */
} ThrSheet;

/* Where a point of a sketch is in the space of the frustum. */
vec3s thr_sheet_point(const ThrSheet *sheet, vec3s point);

ThrPainter *thr_painter_new(void);
void thr_painter_free(ThrPainter *painter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPainter, thr_painter_free)

void thr_painter_draw(ThrPainter *painter, const ThrSketch *sketch, const ThrSheet *sheet);
