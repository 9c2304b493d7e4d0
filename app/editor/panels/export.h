/* Exporting from the editor, through the same code as `throng bake`. */
#pragma once

#include "app/editor/live/live.h"
#include "app/shot/bake.h"

#include <gtk/gtk.h>

/* All that an export needs, apart from the project, which may be edited while it runs. */
typedef struct {
    ThrScene *scene;
    ThrTracks *tracks; /* NULL to simulate */
    char *device;
    char *path;
    ThrBake bake;
    GStrv groups; /* NULL for all */
    char *near_camera;
    /* Results. */
    ThrReport *report;
    ThrExportSummary summary;
    ThrExportEstimate estimate;
} ThrExportRequest;

/* For the project as it is now. The caller fills in the path and what to bake. */
ThrExportRequest *thr_export_request_new(ThrProject *project, ThrLive *live);
void thr_export_request_free(gpointer data);

/* Work for a ThrJob, whose data is a request. */
gboolean thr_export_request_run(gpointer data, const ThrProgress *progress, GError **error);
gboolean thr_export_request_estimate(gpointer data, const ThrProgress *progress, GError **error);

/* The dialog hides itself when it is closed, and so keeps its settings for the next time. It calls
 * `start` with its parent and a request, which `start` then owns. */
typedef void (*ThrExportStart)(GtkWindow *parent, ThrExportRequest *request);
GtkWindow *thr_export_dialog_new(GtkWindow *parent, ThrProject *project, ThrLive *live,
                                 ThrExportStart start);
