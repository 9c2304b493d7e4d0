/* The steps by which rigs and models are built. Only the files of this folder use them. */
#pragma once

#include "motion/rig/rig.h"

/* The arrays have an item for each node of the asset. */
typedef struct {
    const ThrAsset *asset;
    const mat4s *global;
    const gboolean *wanted;
    const float *weights;    /* as in ThrHumanoidQuery; NULL without a mesh */
    const vec3s *lowest;     /* as in ThrCreatureQuery; NULL without a mesh */
    const ThrBoneMap *bones; /* may be NULL */
    ThrCharacterKind kind;
} ThrRigSource;

/* Makes a skeleton of the nodes that are wanted, in the pose `global`, and finds its humanoid or
 * its creature's legs. The rig is in the file's space and units. */
ThrRig *thr_rig_assemble(const ThrRigSource *source);

/* Global poses sampled from all over an asset's takes, one after another. */
typedef struct {
    ThrTransform *poses;
    guint count;
    guint joint_count;
} ThrPoseSamples;

ThrPoseSamples thr_rig_sample_takes(const ThrRig *rig, const ThrAsset *asset);

static inline ThrTransform *thr_sampled_pose(const ThrPoseSamples *samples, guint index)
{
    return samples->poses + (gsize)index * samples->joint_count;
}

/* Sets the rig's turn: by the up axis that the file declares, unless its takes show another. */
void thr_rig_find_up(ThrRig *rig, const ThrAsset *asset);

/* The turn that stands a humanoid's pose upright, facing +z. */
versors thr_upright_rotation(const ThrHumanoid *body, const ThrTransform *global);

/* Gives a humanoid without a bind pose a rest pose that fits the samples, and soles. */
void thr_rest_pose_derive(ThrSkeleton *skeleton, const ThrPoseSamples *samples);

/* Sets a humanoid's soles from its mesh, or from its joints where `mesh` is NULL or has no feet. */
void thr_soles_find(ThrSkeleton *skeleton, const ThrMesh *mesh);

/* Sets how far a humanoid's arms must spread. */
void thr_spread_find(ThrSkeleton *skeleton, const ThrMesh *mesh);

/* Gives each node's matrix in the pose in which the asset's meshes were bound. */
void thr_asset_bind_pose(const ThrAsset *asset, mat4s *bound);

/* One mesh of all the asset's, in the pose `bound`, on the joints of `rig`. Its parts count in the
 * asset's materials. Sets the rig's `mesh_starts`. */
ThrMesh thr_skin_meshes(const ThrAsset *asset, ThrRig *rig, const mat4s *bound);
