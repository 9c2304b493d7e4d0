/* An agent's or a moving part's motion as time samples. Its prim is scaled by its size, so that all
 * of one character share their meshes. */
#pragma once

#include "motion/export/take.h"
#include "motion/export/usd/layer.h"

typedef struct ThrUsdAnimation ThrUsdAnimation;

/* Any thread may call this. */
ThrUsdAnimation *thr_usd_animation_new(const ThrAgentMotion *motion);
void thr_usd_animation_free(ThrUsdAnimation *animation);

/* The transform and visibility of the open prim, and a SkelRoot's extent. */
void thr_usd_add_placement(ThrUsdBranch *branch, const ThrExportTake *take,
                           const ThrAgentMotion *motion, const ThrUsdAnimation *animation);
/* The translations, rotations and scales of the open SkelAnimation. */
void thr_usd_add_poses(ThrUsdBranch *branch, const ThrUsdAnimation *animation);
