/* The shadow of a heavy set's still part, kept from one picture to the next while the sun's view of
 * it stays the same, as it does in scrubbing. */
#pragma once

#include "app/render/set-pieces.h"

typedef struct ThrSetShadow ThrSetShadow;

ThrSetShadow *thr_set_shadow_new(void);
void thr_set_shadow_free(ThrSetShadow *shadow);

/* All that the shadow depends on. */
typedef struct {
    mat4s to_clip;
    guint set_serial;
    int size; /* of the map, in texels */
    float cut;
    float above; /* as for thr_set_pieces_draw() */
} ThrSetShadowKey;

/* Adds the still part of the set to the shadow map that is being drawn. */
void thr_set_shadow_draw(ThrSetShadow *shadow, const ThrSetShadowKey *key,
                         const ThrSetPieces *pieces, ThrPrograms *programs, guint features);
