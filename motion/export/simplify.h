/* Fewer triangles for a skinned mesh, with its materials, UVs, colours and weights kept. */
#pragma once

#include "motion/rig/model.h"

/* A new mesh of at most `triangles`, with the same parts, some of which may be empty. Its vertices
 * are at places of the old ones. */
ThrMesh thr_mesh_simplify(const ThrModel *model, const ThrMesh *mesh, guint triangles);

/* At rest a limb is straight, and a simplifier would remove its knee or elbow. These positions for
 * it have each bone's vertices offset a little. `stride` is in bytes. Free with g_free(). */
vec3s *thr_kinked_positions(const ThrVertex *vertices, gsize stride, guint count,
                            const ThrSkeleton *skeleton);
