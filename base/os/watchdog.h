/* Runs a program that may crash or hang, and listens to it. */
#pragma once

#include <glib.h>

typedef enum {
    THR_CHILD_EXITED,    /* by itself */
    THR_CHILD_CRASHED,   /* by a signal that its own fault raises */
    THR_CHILD_HUNG,      /* it was silent for too long */
    THR_CHILD_KILLED,    /* from outside */
    THR_CHILD_CANCELLED, /* see thr_os_stop_requested() */
} ThrChildEnd;

typedef struct {
    /* Gets each line of its output and errors, and says whether that is a sign of progress. */
    gboolean (*listen)(const char *line, gpointer data);
    gpointer data;
    /* Allowed between signs of progress. Its processor time and the time that it sleeps count, but
     * not its wait for a turn on a busy machine. */
    double seconds;

    ThrChildEnd end; /* filled in, as is the signal that ended it, or 0 */
    int signal;
} ThrWatchdog;

/* Returns when the program has gone. Fails only if it cannot be started. */
gboolean thr_os_run_watched(const char *const *argv, ThrWatchdog *watchdog, GError **error);
