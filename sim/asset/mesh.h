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
    /* Of the vertex colour, so that a vertex that was zeroed is white. Use the functions below. */
    guint16 colour_complement[4];
} ThrVertex;

/* Linear, with alpha. It multiplies the material's colour. */
vec4s thr_vertex_colour(const ThrVertex *vertex);
void thr_vertex_set_colour(ThrVertex *vertex, vec4s colour);
gboolean thr_vertex_is_white(const ThrVertex *vertex);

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

/* The textures of a material, in the order of its members. */
typedef enum {
    THR_MAP_COLOUR,
    THR_MAP_NORMAL,
    THR_MAP_METAL_ROUGHNESS,
    THR_MAP_OCCLUSION,
    THR_MAP_EMISSIVE,
    THR_MAP_COUNT,
} ThrMap;

typedef enum {
    THR_WRAP_REPEAT,
    THR_WRAP_CLAMP,
    THR_WRAP_MIRROR,
} ThrWrap;

/* As in glTF: each factor multiplies its texture. Members that are left 0 have no effect. */
typedef struct {
    char *name;
    vec4s colour; /* linear, with alpha */
    float roughness;
    float metallic;
    vec3s emissive; /* linear; above 1 for a strong light */
    gboolean double_sided;
    gboolean unlit;
    gboolean cut_out;   /* alpha cuts holes, as in hair */
    float alpha_cutoff; /* for that; 0 stands for a half */
    gboolean blended;   /* the alpha of the texture and the vertices is opacity, as in a veil */
    /* PNG or JPEG files, or NULL. All use the vertices' one set of UVs. */
    union {
        GBytes *maps[THR_MAP_COUNT];
        struct {
            GBytes *texture; /* the base colour */
            GBytes *normal_texture;
            GBytes *metal_roughness_texture; /* roughness in green, metalness in blue */
            GBytes *occlusion_texture;       /* in red */
            GBytes *emissive_texture;
        };
    };
    float normal_scale, occlusion_strength; /* 0 stands for 1 */
    ThrWrap wrap[2];                        /* along u and v */
    gboolean pixelated;                     /* texels are not interpolated */
} ThrMaterial;

static inline float thr_material_cutoff(const ThrMaterial *material)
{
    return material->alpha_cutoff > 0 ? material->alpha_cutoff : 0.5f;
}

gboolean thr_material_has_maps(const ThrMaterial *material);

/* Whether any vertex of a run of its indices is not white. */
gboolean thr_mesh_has_colours(const ThrMesh *mesh, guint first_index, guint index_count);

/* Adds another mesh's triangles as further parts. `mesh` may be zeroed. */
void thr_mesh_append(ThrMesh *mesh, const ThrMesh *other);
ThrMesh thr_mesh_copy(const ThrMesh *mesh);
/* A copy in which each triangle has the material that `materials` gives it, or is left out for -1.
 * It has a part for each material in use, in their order, within which triangles keep theirs. */
ThrMesh thr_mesh_regroup(const ThrMesh *mesh, const int *materials, guint material_count);

void thr_mesh_clear(ThrMesh *mesh);
void thr_material_clear(ThrMaterial *material);
ThrMaterial thr_material_copy(const ThrMaterial *material);
