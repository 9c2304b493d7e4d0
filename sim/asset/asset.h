/* What a glTF, FBX or BVH file holds, as plain data in the file's own units and axes. Nothing is
 * interpreted yet, but every index is in range and every number is finite. */
#pragma once

#include "base/report.h"
#include "sim/asset/mesh.h"

#define THR_MAX_NODES 200000
#define THR_MAX_BONES 4096
#define THR_MAX_ASSET_BYTES (G_GUINT64_CONSTANT(2) << 30)

typedef struct {
    char *name; /* UTF-8; empty where the file gives none */
    int parent; /* -1 for the root; nodes are in depth-first order */
    mat4s local;
} ThrAssetNode;

typedef struct {
    guint node;
    mat4s inverse_bind; /* from the mesh's space to the bone's */
} ThrAssetBone;

/* Triangles of one material. A vertex's joints are indices into `bones`. A vertex whose weights are
 * all 0, as in a prop, moves with the mesh's node. */
typedef struct {
    char *name; /* of its node, or failing that its own */
    guint node;
    guint material;
    ThrVertex *vertices;
    guint vertex_count;
    guint32 *indices;
    guint index_count;
    ThrAssetBone *bones;
    guint bone_count;
} ThrAssetMesh;

typedef struct {
    float time; /* seconds */
    float value[4];
} ThrAssetKey;

typedef struct {
    ThrAssetKey *keys;
    guint count; /* at least 1 */
} ThrAssetCurve;

typedef struct {
    guint node;
    ThrAssetCurve translation, rotation, scale;
} ThrAssetChannel;

typedef struct {
    char *name;
    float start, end; /* the first and last key, or in FBX the range that is meant of them */
    float key_step;   /* seconds between the keys of its densest curve */
    ThrAssetChannel *channels;
    guint channel_count;
} ThrAssetTake;

typedef struct {
    char *path;
    float unit; /* metres in one unit, as the file declares it */
    vec3s up;   /* likewise */
    ThrAssetNode *nodes;
    guint node_count;
    ThrAssetMesh *meshes;
    guint mesh_count;
    ThrMaterial *materials;
    guint material_count;
    ThrAssetTake *takes;
    guint take_count;
} ThrAsset;

/* The file is parsed in a child process, so no file can crash, hang or exhaust this one. Warnings,
 * such as a texture that is missing, go to `report` under `place`. */
ThrAsset *thr_asset_import(const char *path, const char *place, ThrReport *report, GError **error);
/* The same without reading or warning of textures, for a file of which only the motion is wanted.
 */
ThrAsset *thr_asset_import_takes(const char *path, const char *place, ThrReport *report,
                                 GError **error);
void thr_asset_free(ThrAsset *asset);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrAsset, thr_asset_free)

/* Fills `placed` with each node's world matrix at `time` in `take`, or at rest if that is NULL. */
void thr_asset_world_matrices(const ThrAsset *asset, const ThrAssetTake *take, float time,
                              mat4s *placed);
