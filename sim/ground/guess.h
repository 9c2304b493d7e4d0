/* Likely settings for a set that is being imported, for the artist to confirm. */
#pragma once

#include "sim/scene/set.h"

gboolean thr_ground_guess(const char *path, float *scale, ThrUpAxis *up, GError **error);
