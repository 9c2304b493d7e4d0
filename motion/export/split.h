/* A file for each agent, for game engines. For `shot.fbx` they go to the folder `shot`, and the
 * manifest that lists them is `shot.fbx.json`. */
#pragma once

#include "motion/export/run.h"

gboolean thr_export_split(ThrExportRun *run, const char *path, GError **error);
