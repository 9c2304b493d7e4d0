/* A camera in FBX. */
#pragma once

#include "motion/export/fbx/document.h"
#include "motion/export/set.h"

/* It takes two ids, from `id` on. */
void thr_fbx_put_camera(ThrFbxBuffer *out, const ThrExportTake *take, const ThrExportCamera *camera,
                        gint64 id);
