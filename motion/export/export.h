/* Writes an animated crowd, a few agents at a time, so that memory does not grow with it. */
#pragma once

#include "base/progress.h"
#include "motion/match/matcher.h"

typedef struct {
    ThrScene *scene; /* its fps is the export's; the tracks may have another */
    ThrTracks *tracks;
    ThrCast *cast;
    ThrMatcher *matcher;
    guint first_frame, last_frame; /* inclusive, at the scene's fps */
    const guint *agents;           /* which of the tracks' agents, rising */
    guint agent_count;
} ThrExportJob;

typedef struct {
    guint agents; /* written: those present at some frame of the range */
    guint64 bytes;
} ThrExportSummary;

/* Whether the extension of `path` names a format that we write; if not, says which do. */
gboolean thr_export_check_path(const char *path, GError **error);

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error);
