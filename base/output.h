/* A file that appears whole or not at all. Bytes go to a unnamed or hidden file in the target's
 * folder, which takes the target's name on commit. Freeing without a commit deletes it. */
#pragma once

#include <glib.h>

typedef struct ThrOutput ThrOutput;

ThrOutput *thr_output_open(const char *path, GError **error);
void thr_output_free(ThrOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrOutput, thr_output_free)

/* Writes are buffered. The first failure is remembered and later writes are dropped, so a writer
 * need only call thr_output_check() now and then to stop early. */
void thr_output_write(ThrOutput *output, const void *bytes, gsize size);
/* Overwrites bytes that were written before, such as a length in a header. */
void thr_output_patch(ThrOutput *output, guint64 offset, const void *bytes, gsize size);
/* Appends all that was written to `scratch`, an output that is never committed. */
void thr_output_append(ThrOutput *output, ThrOutput *scratch);
/* Reads back bytes that were written before. After a failure they are zeros. */
void thr_output_read(ThrOutput *output, guint64 offset, void *bytes, gsize size);
guint64 thr_output_size(const ThrOutput *output);

gboolean thr_output_check(const ThrOutput *output, GError **error);
gboolean thr_output_commit(ThrOutput *output, GError **error);
/* For files that belong together: none takes its name until all are safely on the disk. */
gboolean thr_output_commit_all(ThrOutput *const *outputs, guint count, GError **error);

/* Open, write and commit in one. */
gboolean thr_output_save(const char *path, const void *bytes, gsize size, GError **error);
