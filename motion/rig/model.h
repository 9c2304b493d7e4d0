/* A skinned model: a skeleton and the meshes bound to its rest pose. A set is a model without
 * joints. Everything is allocated with GLib and owned by the model. */
#pragma once

#include "motion/rig/skeleton.h"
#include "sim/asset/mesh.h"

/* Where a moving part is at a time of the shot, and whether it is seen. It depends on nothing else,
 * and any thread may call it. `place` is set even while the part is hidden, and may jump only well
 * within such a spell, because exports interpolate between frames. */
typedef gboolean (*ThrPlaceFunc)(gconstpointer data, double seconds, ThrTransform *place);

/* A rigid part of a set that moves, such as a step of an escalator. */
typedef struct {
    char *name;
    guint mesh; /* of the model, and not its first; parts may share one */
    ThrPlaceFunc place;
    gpointer data; /* owned; it must not refer to the scene, which the part may outlive */
    GDestroyNotify free_data;
} ThrMovingPart;

typedef struct {
    ThrSkeleton skeleton;
    float height;    /* metres, at rest */
    ThrMesh *meshes; /* each is a whole body; an agent wears one of them */
    guint mesh_count;
    ThrMaterial *materials;
    guint material_count;
    vec4s *palettes;     /* each gives every material a colour in place of its own */
    guint palette_count; /* may be 0 */
    /* Of ThrMovingPart, or NULL. A set's first mesh stands still, and the others are these parts'.
     */
    GArray *moving_parts;
} ThrModel;

void thr_model_free(ThrModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrModel, thr_model_free)

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material);

/* Multiplies every length. */
void thr_model_scale(ThrModel *model, float factor);
