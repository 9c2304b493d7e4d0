#pragma once

#include "motion/export/looks.h"
#include "motion/export/usd/layer.h"

/* Adds a Material with a UsdPreviewSurface. A painted one takes its colour from the mesh's
 * displayColor. */
void thr_usd_add_material(ThrUsdLayer *layer, ThrUsdBranch *branch, const char *name, ThrLook look,
                          gboolean is_painted);
