/* One agent's channels of a glTF animation. */
#pragma once

#include "motion/export/gltf/document.h"

typedef struct ThrGltfAnimation ThrGltfAnimation;

/* Any thread may call this. */
ThrGltfAnimation *thr_gltf_animation_new(const ThrExportTake *take, const ThrAgentMotion *motion);
void thr_gltf_animation_free(ThrGltfAnimation *animation);

/* Adds the channels to the document's open animation. The agent's nodes start at `root`. */
void thr_gltf_animation_add(ThrGltf *gltf, const ThrGltfAnimation *animation, guint root);
