/* A character by itself as glTF: its skeleton, every mesh, and an animation for each clip. */
#pragma once

#include "motion/export/light.h"
#include "motion/pose/shared.h"

/* Meshes, materials and animations are in the character's own order, and the animations of
 * `layered`, which is of ThrSharedClip, follow. Clips play on the spot. The take gives only the
 * metadata, such as the credit. `light`, unless it is NULL, gives the meshes and the joints. */
gboolean thr_gltf_write_library(const ThrCharacter *character, const GArray *layered,
                                const ThrLightCharacter *light, const ThrExportTake *take,
                                const char *path, guint64 *bytes, GError **error);
