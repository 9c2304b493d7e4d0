/* A skinned mesh in FBX. There a skin belongs to its geometry, so every agent needs a copy of
 * both; a body holds them ready encoded, for all the agents of one mesh and size. */
#pragma once

#include "motion/export/fbx/materials.h"

typedef struct ThrFbxBody ThrFbxBody;

ThrFbxBody *thr_fbx_body_new(const ThrExportTake *take, const ThrModel *model, const ThrMesh *mesh,
                             float size);
void thr_fbx_body_free(ThrFbxBody *body);

/* Adds the mesh alone. It takes THR_FBX_MESH_IDS ids, from `ids` on. */
#define THR_FBX_MESH_IDS 2
void thr_fbx_body_put_mesh(const ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                           const char *name, guint palette, gint64 ids);

/* Hangs the mesh of a moving part from the root of thr_fbx_skeleton(). Parts share a geometry. */
void thr_fbx_body_put_rigid(ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                            const ThrAgentMotion *motion);

/* Adds the agent's mesh, bound to the nodes of thr_fbx_skeleton(). */
void thr_fbx_body_put(const ThrFbxBody *body, ThrFbxBuffer *out, ThrFbxMaterials *materials,
                      const ThrAgentMotion *motion);
