/* A file for each agent, for game engines. For `shot.fbx` they go to the folder `shot`, and the
 * manifest that lists them is `shot.fbx.json`. */
#pragma once

#include "motion/export/run.h"
#include "motion/export/writer.h"

gboolean thr_export_split(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                          GError **error);
