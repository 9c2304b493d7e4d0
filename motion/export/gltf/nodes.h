/* The nodes of a glTF scene. */
#pragma once

#include "motion/export/gltf/document.h"
#include "motion/export/set.h"

/* Adds an agent's root at the top of the scene, and then its joints. Returns the root's index. */
guint thr_gltf_add_skeleton(ThrGltf *gltf, const ThrAgentMotion *motion);
guint thr_gltf_add_skin(ThrGltf *gltf, const ThrAgentMotion *motion, guint root,
                        guint inverse_binds);

/* These go at the top of the scene. A skinned mesh too: it follows its joints alone, and glTF
 * wants no parent over it. `skin` is -1 for a mesh without one. */
void thr_gltf_add_mesh_node(ThrGltf *gltf, const char *name, guint mesh, int skin);
/* Returns the index of its node. */
guint thr_gltf_add_moving_part(ThrGltf *gltf, const ThrAgentMotion *motion, guint mesh);
void thr_gltf_add_camera(ThrGltf *gltf, const ThrExportCamera *camera);
