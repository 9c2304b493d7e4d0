/* The sun's shadow maps: cascades that cover what the camera sees, the nearest most finely. */
#pragma once

#include "app/render/camera.h"
#include "app/render/programs.h"

/* Starts zeroed. */
typedef struct {
    GLuint texture, framebuffer;
    int size; /* of a map, in texels */
    int layer_count;
    /* The sun's space has metres for its unit, and z towards the sun. */
    mat4s to_sun;
    ThrBox cascades[THR_MAX_CASCADES]; /* in that space */
    int cascade_count;                 /* 0 when nothing is in view */
} ThrShadows;

void thr_shadows_clear(ThrShadows *shadows);

/* Makes room for at most `layer_count` maps. */
void thr_shadows_reserve(ThrShadows *shadows, int size, int layer_count);

/* `sun` is the direction towards it. `content` holds all that casts a shadow. */
void thr_shadows_fit(ThrShadows *shadows, const ThrFrustum *frustum, vec3s sun, ThrBox content);

/* A bit for each cascade on which a sphere may cast its shadow. */
guint thr_shadows_reached(const ThrShadows *shadows, vec3s centre, float radius);

/* The sun's view of a map. It has no `planes`. */
ThrFrustum thr_shadows_frustum(const ThrShadows *shadows, int cascade);

/* Binds and clears a map to be drawn on. */
void thr_shadows_begin(const ThrShadows *shadows, int cascade);

/* Binds the maps to be read, and describes them in the camera's `block`. */
void thr_shadows_use(const ThrShadows *shadows, ThrPassBlock *block);
