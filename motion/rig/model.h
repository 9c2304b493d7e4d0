/* A skinned model: a skeleton and the meshes bound to its rest pose. A set is a model without
 * joints. Everything is allocated with GLib and owned by the model. */
#pragma once

#include "motion/rig/skeleton.h"
#include "sim/asset/mesh.h"

typedef struct {
    ThrSkeleton skeleton;
    float height;    /* metres, at rest */
    ThrMesh *meshes; /* each is a whole body; an agent wears one of them */
    guint mesh_count;
    ThrMaterial *materials;
    guint material_count;
    vec4s *palettes;     /* each gives every material a colour in place of its own */
    guint palette_count; /* may be 0 */
} ThrModel;

void thr_model_free(ThrModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrModel, thr_model_free)

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material);

/* Multiplies every length. */
void thr_model_scale(ThrModel *model, float factor);
