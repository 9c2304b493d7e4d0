/* A skinned model: a skeleton and the meshes bound to its rest pose. A set is a model without
 * joints. Everything is allocated with GLib and owned by the model. */
#pragma once

#include "motion/rig/skeleton.h"

typedef struct {
    vec3s position;
    vec3s normal; /* of unit length */
    vec2s uv;     /* as in glTF: v runs down the picture */
    guint16 joints[4];
    float weights[4]; /* falling, and summing to 1; a weight of 0 has joint 0 */
} ThrVertex;

/* A run of anticlockwise triangles with one material. */
typedef struct {
    guint first_index;
    guint index_count;
    guint material;
} ThrMeshPart;

typedef struct {
    ThrVertex *vertices;
    guint vertex_count;
    guint32 *indices;
    guint index_count;
    ThrMeshPart *parts;
    guint part_count;
} ThrMesh;

typedef struct {
    char *name;
    vec4s colour; /* linear, with alpha; it multiplies the texture */
    float roughness;
    float metallic;
    gboolean double_sided;
    gboolean cut_out;       /* the texture's alpha cuts holes, as in hair */
    GBytes *texture;        /* the base colour as a PNG or JPEG file, or NULL */
    GBytes *normal_texture; /* likewise */
} ThrMaterial;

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

void thr_mesh_clear(ThrMesh *mesh);
void thr_material_clear(ThrMaterial *material);
void thr_model_free(ThrModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrModel, thr_model_free)

vec4s thr_model_colour(const ThrModel *model, guint palette, guint material);

/* Multiplies every length. */
void thr_model_scale(ThrModel *model, float factor);
