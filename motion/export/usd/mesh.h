#pragma once

#include "motion/export/usd/layer.h"
#include "motion/rig/model.h"

/* Whether a part is coloured by its vertices. A preview surface cannot multiply a texture by them.
 */
gboolean thr_usd_is_painted(const ThrModel *model, const ThrMesh *mesh, const ThrMeshPart *part);

/* Adds a Mesh, which is skinned to the path `skeleton` unless that is NULL. `materials` has a path
 * for each part. */
void thr_usd_add_mesh(ThrUsdBranch *branch, const char *name, const ThrModel *model,
                      const ThrMesh *mesh, const char *skeleton, const char *const *materials);
