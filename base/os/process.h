/* This process, its signals and its children. */
#pragma once

#include <gio/gio.h>
#include <stdio.h>

/* The running executable's path, or NULL. The caller frees it. */
char *thr_os_program_path(void);
/* The path of the shared library that holds this code, or else of the executable. */
char *thr_os_module_path(void);
/* The executable's modification time in seconds, even if the file has since been replaced; 0 if
 * unknown. */
gint64 thr_os_program_mtime(void);
gboolean thr_os_stderr_is_terminal(void);

/* From now on the first interrupt or termination signal only sets a flag, and a second ends the
 * process. Exceeding a file size limit becomes an ordinary write error. */
void thr_os_catch_stop_signals(void);
gboolean thr_os_stop_requested(void);
/* Ends the process by the signal that was caught, if any, so that its parent sees the cause. */
void thr_os_resend_stop_signal(void);

/* Starts a program in a process group of its own, with its standard output in the file `log`. */
GSubprocess *thr_os_spawn_group(const char *const *argv, const char *log, GError **error);
/* Terminates it and all that it started. `identifier` is from g_subprocess_get_identifier(). */
void thr_os_stop_group(const char *identifier);

/* Calls `function` in a child process limited to `seconds` of processor time and `bytes` of further
 * memory, and waits. The child is a copy of this process with only the calling thread. Returns what
 * it wrote to `reply`, which is cut short if it died; or NULL, with errno, if it could not start.
 * The caller closes the file. */
FILE *thr_os_run_sandboxed(void (*function)(FILE *reply, gpointer data), gpointer data,
                           guint64 seconds, guint64 bytes);
