/* What all kinds of export share: the loop over the agents, progress, and the summary. */
#pragma once

#include "motion/export/export.h"
#include "motion/export/light.h"

typedef struct {
    const ThrExportJob *job;
    const ThrProgress *progress;
    guint done; /* of all the job's agents */
    ThrExportSummary summary;
    ThrLightCharacter **light; /* for each of the cast's characters; NULL if they are kept whole */
} ThrExportRun;

ThrExportRun thr_export_run_begin(const ThrExportJob *job, const ThrProgress *progress);
void thr_export_run_clear(ThrExportRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrExportRun, thr_export_run_clear)

/* One of the cast's characters, as it is written. */
const ThrCharacter *thr_export_character(const ThrExportRun *run, guint index);

/* Gets up to THR_TRACKS_BLOCK consecutive agents, from `first` on. A performance may be NULL. */
typedef gboolean (*ThrBlockFunc)(guint first, guint count, ThrPerformance *const *performances,
                                 gpointer data, GError **error);

/* Matches the agents, hands them over a block at a time, and reports progress. */
gboolean thr_export_each_block(ThrExportRun *run, ThrAgentList agents, ThrBlockFunc function,
                               gpointer data, GError **error);

/* Narrows a range of the shot's frames to those at which the agent is present, if there are any. */
gboolean thr_narrow_to_presence(const ThrPerformance *performance, double fps, guint *first,
                                guint *last);

ThrExportTake thr_export_take(const ThrExportJob *job);

/* The header of a file of our own: {`format`: 1}, and the take's name, credit, times and origin. */
cJSON *thr_take_json(const ThrExportTake *take, const char *format);
