/* Which triangles of a body can be seen from outside. */
#pragma once

#include "motion/rig/model.h"

/* For each triangle of the mesh, whether it shows in any of a few views from all round, at rest.
 * One that is under a few millimetres across may be missed. Free with g_free(). */
gboolean *thr_mesh_exposed_triangles(const ThrModel *model, const ThrMesh *mesh);
