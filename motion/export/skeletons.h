/* Exports with a skeleton for each agent. Agents are posed and encoded on every core, a batch at a
 * time, and handed on in order. */
#pragma once

#include "motion/export/run.h"
#include "motion/export/writer.h"

typedef struct {
    /* Any thread may call this. */
    gpointer (*encode)(const ThrAgentMotion *motion, gpointer data);
    gboolean (*add)(const ThrAgentMotion *motion, gconstpointer encoded, gpointer data,
                    GError **error);
    GDestroyNotify free_encoded;
    gpointer data;
} ThrMotionSink;

/* Gives the sink each of the job's skeletons that is present in its range. A motion's number is
 * that of its agent in the tracks. */
gboolean thr_export_motions(ThrExportRun *run, const ThrMotionSink *sink, GError **error);

/* Each writes one file. */
gboolean thr_export_skeletons(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                              gboolean with_set, GError **error);
gboolean thr_export_set_alone(ThrExportRun *run, const ThrWriterClass *format, const char *path,
                              GError **error);
