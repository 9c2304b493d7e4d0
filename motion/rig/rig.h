/* A rig: the skeleton that Throng makes of a file's nodes, and the mapping from the file's takes to
 * poses of that skeleton. A humanoid's joints are parented as ThrHumanoid requires, whatever
 * the file did. */
#pragma once

#include "motion/rig/model.h"
#include "sim/asset/asset.h"
#include "sim/scene/characters.h"

typedef struct {
    ThrSkeleton skeleton; /* a humanoid's rest pose stands upright with its feet flat */
    int *nodes;           /* the asset's node for each joint, or -1 */
    ThrTransform turn;    /* from the space of the file's takes to one with y up, in file units */
    float scale;          /* then to metres */
    vec3s *offsets;       /* added to each joint's, where the takes are of another build; or NULL */
    /* Of a model: for each mesh of the asset, its first index in the model's mesh, or G_MAXUINT. */
    guint *mesh_starts;
} ThrRig;

void thr_rig_free(ThrRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRig, thr_rig_free)

/* The model that an asset with meshes holds, at the size that it declares, and its rig. Here and
 * below `bones` may be NULL, and its names that the asset lacks are passed over. */
ThrModel *thr_model_from_asset(const ThrAsset *asset, const ThrBoneMap *bones, ThrRig **rig);

/* The same where the artist may have said what it is. A rig without the limbs for a humanoid is a
 * creature all the same. */
ThrModel *thr_model_of_kind(const ThrAsset *asset, const ThrBoneMap *bones, ThrCharacterKind kind,
                            ThrRig **rig);

/* The rig of an asset's takes, at the size of an adult if it is a humanoid. A file without a mesh
 * has no bind pose, so its rest pose is worked out from the takes. */
ThrRig *thr_rig_from_takes(const ThrAsset *asset, const ThrBoneMap *bones);

/* A rig with a copy of `skeleton`, if the asset's takes were made for it; otherwise NULL. */
ThrRig *thr_rig_for_skeleton(const ThrAsset *asset, const ThrSkeleton *skeleton);

/* The node of that name, with or without its namespace, or -1. */
int thr_rig_find_node(const ThrAsset *asset, const char *name);

/* Refuses an asset with more nodes than a rig may have. The functions above expect this. */
gboolean thr_rig_check_size(const ThrAsset *asset, GError **error);

void thr_rig_scale(ThrRig *rig, float factor);

/* The global pose at a time in a take. `scratch` has room for a matrix for each node. */
void thr_rig_sample(const ThrRig *rig, const ThrAsset *asset, const ThrAssetTake *take, float time,
                    mat4s *scratch, ThrTransform *global);
