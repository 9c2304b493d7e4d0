/* The .crowd format, for crowds too big for a skeleton each: a table of where every agent is and
 * what it plays, with each character and its clips once in a .glb beside it. See docs/crowd.md. */
#pragma once

#include "motion/export/run.h"

gboolean thr_export_crowd(ThrExportRun *run, const char *path, GError **error);
