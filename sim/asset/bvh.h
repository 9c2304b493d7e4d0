/* Assimp reads only well-formed BVH files. This repairs the deviations found in real ones. */
#pragma once

#include "base/report.h"

/* Stands for a space in a joint's name. */
#define THR_BVH_SPACE '\x1f'

/* The file's text without a byte-order mark or spaces in names, with keywords in their usual letter
 * case, and with a true count of frames. */
GString *thr_bvh_read(const char *path, ThrReport *report, GError **error);
