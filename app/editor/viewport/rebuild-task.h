/* A background task that rebuilds its output whenever its input changes. While it runs, only the
 * latest request is queued. For the main thread. */
#pragma once

#include <gio/gio.h>

typedef struct {
    gpointer (*work)(gpointer input); /* on another thread */
    GDestroyNotify free_input, free_output;
} ThrRebuildTaskKind;

typedef struct ThrRebuildTask ThrRebuildTask;

/* `done` is called with `data` at each new output, and never after the task has been freed. */
ThrRebuildTask *thr_rebuild_task_new(const ThrRebuildTaskKind *kind, void (*done)(gpointer data),
                                     gpointer data);
void thr_rebuild_task_free(ThrRebuildTask *task);

/* Stores `key`. Returns true if it differs from the last one, so that a request is needed. */
gboolean thr_rebuild_task_is_stale(ThrRebuildTask *task, const char *key);
/* Takes `input`. */
void thr_rebuild_task_request(ThrRebuildTask *task, gpointer input);
/* The latest, or NULL. It lasts until `done` is next called. */
gpointer thr_rebuild_task_output(const ThrRebuildTask *task);
