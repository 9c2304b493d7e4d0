/* The last stage of a shot: all of it, or a part, to a file. */
#pragma once

#include "app/shot/shot.h"
#include "motion/export/export.h"

typedef struct {
    guint first_frame, last_frame; /* inclusive, and within the shot */
    const GArray *agents;          /* ranges of ids (app/shot/ranges.h), or NULL for all */
} ThrShotPart;

gboolean thr_shot_export(ThrShot *shot, const ThrShotPart *part, const char *path,
                         const ThrProgress *progress, ThrExportSummary *summary, GError **error);
