/* Progress reports and cancellation for long-running work. */
#pragma once

#include <gio/gio.h>

typedef struct {
    /* Called on the working thread with a translated task and a fraction from 0 to 1. */
    void (*notify)(const char *task, double fraction, gpointer data);
    gpointer data;
    GCancellable *cancellable;
} ThrProgress;

/* Fails with THR_ERROR_CANCELLED once cancelled. `progress` and any of its members may be NULL. */
gboolean thr_progress_update(const ThrProgress *progress, const char *task, double fraction,
                             GError **error);
