/* The table of export formats. Messages, the help, the size limit and the editor's list follow it.
 * A new format is a ThrWriterClass (writer.h) and a row in formats.c. */
#pragma once

#include "motion/export/run.h"
#include "motion/export/writer.h"

typedef struct {
    const char *extension; /* in lower case, with its dot */
    const char *name;
    const char *purpose; /* untranslated */
    /* A format has one of these two: a writer of skeletons, which can also be split into a file
     * for each agent, or a function that writes a whole job, instances included. */
    const ThrWriterClass *writer;
    gboolean (*write_instanced)(ThrExportRun *run, const char *path, GError **error);
    guint64 max_bytes;      /* of one file; 0 for no limit */
    gboolean uses_fbx_unit; /* whether ThrExportOptions.fbx_metres applies */
    gboolean
        is_usd; /* ThrExportOptions.instanced applies, and its materials are preview surfaces */
    gboolean is_phong; /* its materials lack occlusion maps, and cannot be unlit */
} ThrExportFormat;

/* In the order in which the editor offers them. */
extern const ThrExportFormat thr_export_formats[];
extern const guint thr_export_format_count;

/* The format that the extension of `path` names, or NULL. */
const ThrExportFormat *thr_export_format(const char *path);

typedef enum {
    THR_FORMATS_ALL,
    THR_FORMATS_SPLITTABLE,
    THR_FORMATS_UNLIMITED,
} ThrFormatFilter;

/* Such as ".glb, .fbx", for a message. Free with g_free(). */
char *thr_export_extensions(ThrFormatFilter filter);

/* thr_export() without its checks of the path and the size. */
gboolean thr_export_write(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                          ThrExportSummary *summary, GError **error);
