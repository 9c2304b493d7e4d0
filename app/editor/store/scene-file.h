/* A scene's file as the editor opens and saves it. Saving destroys nothing that the editor has not
 * read: neither comments, nor what another program has written since. For any thread. */
#pragma once

#include "base/json.h"
#include "base/report.h"

/* Returns the document, which may have invalid values but is a scene of a supported format.
 * `digest` gets the SHA-256 of the file's text; the caller frees both. */
cJSON *thr_scene_file_open(const char *path, char **digest, ThrReport *report, GError **error);

typedef struct {
    char *path;
    char *text;   /* the document, as JSON */
    char *digest; /* of the file as it was last seen, or NULL to replace whatever is there */
    /* Results. `digest` is then that of the new file. */
    gboolean changed_outside; /* so nothing was written */
    char *commented_copy;     /* where the old file went because it had comments, or NULL */
} ThrSaving;

gboolean thr_scene_file_save(ThrSaving *saving, GError **error);
void thr_saving_clear(ThrSaving *saving);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrSaving, thr_saving_clear)
