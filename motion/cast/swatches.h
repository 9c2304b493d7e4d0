/* The colours that a model's textures give its triangles. */
#pragma once

#include "motion/rig/model.h"
#include "sim/asset/image.h"

/* Decodes each texture once. */
typedef struct ThrSwatches ThrSwatches;

ThrSwatches *thr_swatches_new(void);
void thr_swatches_free(ThrSwatches *swatches);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrSwatches, thr_swatches_free)

typedef struct {
    vec3s colour; /* linear, at its middle; white without a texture */
    float area;   /* 0 where the texture is cut out */
} ThrSwatch;

/* Of the triangle that starts at that index. */
ThrSwatch thr_swatch(ThrSwatches *swatches, const ThrMaterial *material, const ThrMesh *mesh,
                     guint index);
