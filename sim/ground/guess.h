/* Likely settings for a set that is being imported, for the artist to confirm. */
#pragma once

#include "sim/asset/asset.h"
#include "sim/scene/set.h"

gboolean thr_ground_guess(const char *path, float *scale, ThrUpAxis *up, GError **error);

/* How much a set looks like a ground with that axis up, in square metres. */
double thr_ground_score(const ThrAsset *asset, float scale, ThrUpAxis up);
