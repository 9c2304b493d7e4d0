/* Meshes and materials in glTF. Each part is written once, for the first actor that needs it:
 * sizes share all but their positions, and palettes all but their materials. */
#pragma once

#include "motion/export/gltf/document.h"
#include "motion/export/looks.h"

guint thr_gltf_material(ThrGltf *gltf, ThrIdCache *cache, ThrLook look);

/* The index of the mesh that this actor wears. */
guint thr_gltf_mesh(ThrGltf *gltf, ThrIdCache *cache, const char *name, const ThrModel *model,
                    ThrActor actor);

/* The accessor of the inverse bind matrices of a skeleton at one size. */
guint thr_gltf_inverse_binds(ThrGltf *gltf, ThrIdCache *cache, const ThrSkeleton *skeleton,
                             float size);
