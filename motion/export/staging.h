/* A hidden folder in which the files of one export gather, so that none is seen before all are
 * whole. Unlike a set of outputs it keeps no file open, so it takes any number. */
#pragma once

#include <glib.h>

typedef struct ThrStaging ThrStaging;

/* For files that will go to `folder`, which need not exist yet, though its parent must. */
ThrStaging *thr_staging_new(const char *folder, GError **error);
/* Removes all that is still in the hidden folder. */
void thr_staging_free(ThrStaging *staging);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrStaging, thr_staging_free)

/* Where to write the file that has the last part of `path` as its name. */
char *thr_staging_path(const ThrStaging *staging, const char *path);

/* Replaces the hidden folder in an error's message by the final one. Returns FALSE. */
gboolean thr_staging_fail(const ThrStaging *staging, GError **error);

/* Moves the files to their folder, and then the one that lists them to the path `last`. */
gboolean thr_staging_commit(ThrStaging *staging, const char *last, GError **error);

/* `path` with `ending` in place of its extension. */
char *thr_path_with_ending(const char *path, const char *ending);
