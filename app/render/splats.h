/* Rasterises capsules on the host into one layer of colour and depth, which OpenGL then lights and
 * lays over its picture. A capsule of a few pixels costs less this way than software OpenGL takes
 * to set up one triangle. */
#pragma once

#include "app/render/camera.h"
#include "app/render/programs.h"

typedef struct {
    vec4s ends[2]; /* w is 1 */
    float radius;
    guint32 colour; /* the square roots of red, green and blue, a byte each from the lowest */
} ThrSplat;

typedef struct ThrSplatLayer ThrSplatLayer;

ThrSplatLayer *thr_splat_layer_new(void);
void thr_splat_layer_free(ThrSplatLayer *layer);

/* Empties it. A `smooth` layer has four samples to a pixel. */
void thr_splat_layer_begin(ThrSplatLayer *layer, const ThrFrustum *frustum, int width, int height,
                           gboolean smooth);
/* `place` moves them into the world, and scales them by `size`. Many threads may add at once, and
 * their order does not change the result. */
void thr_splat_layer_add(ThrSplatLayer *layer, mat4s place, float size, const ThrSplat *splats,
                         guint count);
/* Once, in a pass that has the same frustum, and if it is smooth, after all else. */
void thr_splat_layer_draw(ThrSplatLayer *layer, ThrPrograms *programs, guint features);
/* In place of that: overwrites a layer of an array of depth textures, which is of its size and has
 * just been cleared. The frustum is orthographic. */
void thr_splat_layer_write_depths(ThrSplatLayer *layer, GLuint texture, int index);
