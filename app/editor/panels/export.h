/* Exporting from the editor, by the same way as `throng bake`. */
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
} ThrExportOrder;

/* For the project as it is now. The caller fills in the path and what to bake. */
ThrExportOrder *thr_export_order_new(ThrProject *project, ThrLive *live);
void thr_export_order_free(gpointer data);

/* Work for a ThrJob, whose data is an order. */
gboolean thr_export_order_run(gpointer data, const ThrProgress *progress, GError **error);
gboolean thr_export_order_estimate(gpointer data, const ThrProgress *progress, GError **error);

/* The dialog hides itself when it is closed, and so keeps its settings for the next time. It calls
 * `start` with its parent and an order to take. */
typedef void (*ThrExportStart)(GtkWindow *parent, ThrExportOrder *order);
GtkWindow *thr_export_dialog_new(GtkWindow *parent, ThrProject *project, ThrLive *live,
                                 ThrExportStart start);
