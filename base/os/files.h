/* File operations that neither C nor GLib offers. This folder is the only code that calls the
 * operating system (Linux) directly: a port rewrites its .c files. Failures set errno. */
#pragma once

#include <glib/gstdio.h>
#include <stdio.h>

/* An absolute path with symbolic links resolved, or NULL. The caller frees it. */
char *thr_os_real_path(const char *path);
/* The fraction of a second that `st_mtime` leaves out. */
long thr_os_mtime_nanoseconds(const GStatBuf *status);
/* Sets the modification time to now. */
void thr_os_touch(const char *path);

/* A new file to write and read. Fails if `path` exists. */
FILE *thr_os_create(const char *path);
/* The same without a name, so that it vanishes even if the process is killed. NULL where that is
 * not supported, as on network file systems. thr_os_link() gives it a name. */
FILE *thr_os_create_unnamed(const char *folder);
gboolean thr_os_link(FILE *file, const char *path);
void thr_os_copy_permissions(FILE *file, const GStatBuf *from);

/* These bypass the stream's buffer, so flush it first. They leave its position unchanged. */
gboolean thr_os_write_at(FILE *file, guint64 offset, const void *bytes, gsize size);
gboolean thr_os_read_at(FILE *file, guint64 offset, void *bytes, gsize size);
gboolean thr_os_sync(FILE *file);

/* Creates and locks `path` without waiting. Returns a descriptor, or -1. g_close() or the end of
 * the process releases the lock. */
int thr_os_try_lock(const char *path);
