/* Work on another thread, so that the window never waits for it. */
#pragma once

#include "base/progress.h"

#include <gtk/gtk.h>

typedef struct ThrJob ThrJob;

typedef struct {
    /* On the other thread. It may touch nothing but `data`. */
    gboolean (*work)(gpointer data, const ThrProgress *progress, GError **error);
    /* On the main thread, with NULL if all went well. Not called once the job is dropped. */
    void (*done)(gpointer owner, gpointer data, const GError *error);
    GDestroyNotify free;
} ThrJobKind;

/* Takes `data`. The job puts itself in `slot`, dropping any that was there, and empties it before
 * `done`. The application goes on running until the work has ended. */
void thr_job_start(ThrJob **slot, const ThrJobKind *kind, gpointer owner, gpointer data);
/* Asks it to stop. `done` is still called. */
void thr_job_cancel(ThrJob *job);
/* Cancels and detaches any job in the slot. An owner must call it before it is freed. */
void thr_job_drop(ThrJob **slot);

/* The name of its current task, or NULL. `fraction` gets its progress, 0 to 1. */
const char *thr_job_progress(ThrJob *job, double *fraction);
