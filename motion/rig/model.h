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

/* A change to the texels of a colour texture, in HSV of linear RGB as in Blender. Zeros change
 * nothing. See thr_recolour(). */
typedef struct {
    float hue;                    /* turns that are added */
    float saturation, brightness; /* each is multiplied by 1 plus this, and stays within 1 */
} ThrRecolour;

typedef struct {
    ThrSkeleton skeleton;
    float height; /* metres, at rest */
    /* Bodies, of which an agent has one, and then attachments: optional parts and props, of which
     * it may wear several. All are bound to the one skeleton and share the materials. */
    ThrMesh *meshes;
    guint mesh_count; /* of both */
    guint attachment_count;
    char **attachment_names; /* ended by NULL */
    ThrMaterial *materials;
    guint material_count;
    vec4s *palettes;        /* each gives every material a colour in place of its own */
    guint palette_count;    /* may be 0 */
    ThrRecolour *recolours; /* NULL, or one beside each colour of the palettes */
    /* Of ThrMovingPart, or NULL. A set's first mesh stands still, and the others are these parts'.
     */
    GArray *moving_parts;
} ThrModel;

/* Of a character: moving parts are left out. */
ThrModel *thr_model_copy(const ThrModel *model);
void thr_model_free(ThrModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrModel, thr_model_free)

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material);
/* What is done to the material's texture before that colour multiplies it. */
ThrRecolour thr_model_recolour(const ThrModel *model, guint palette, guint material);

static inline gboolean thr_recolour_is_none(ThrRecolour change)
{
    return change.hue == 0 && change.saturation == 0 && change.brightness == 0;
}

vec3s thr_recolour(ThrRecolour change, vec3s linear);

static inline guint thr_model_body_count(const ThrModel *model)
{
    return model->mesh_count - model->attachment_count;
}

/* Multiplies every length. */
void thr_model_scale(ThrModel *model, float factor);
