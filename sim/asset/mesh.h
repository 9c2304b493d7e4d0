/* Triangles and materials, as characters and sets both have them. */
#pragma once

#include "base/maths.h"

#include <glib.h>

typedef struct {
    vec3s position;
    vec3s normal; /* of unit length */
    vec2s uv;     /* as in glTF: v runs down the picture */
    guint16 joints[4];
    float weights[4]; /* descending, and summing to 1; a weight of 0 has joint 0 */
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

void thr_mesh_clear(ThrMesh *mesh);
void thr_material_clear(ThrMaterial *material);
ThrMaterial thr_material_copy(const ThrMaterial *material);
