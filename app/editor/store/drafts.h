/* Drafts: unsaved work, kept in the user's state folder so that it outlives a crash. A running
 * editor holds a lock on each of its own, and the system lifts that however the editor ends. */
#pragma once

#include "app/editor/model/project.h"

typedef struct {
    char *path;
    char *file;   /* of its scene, or NULL */
    char *digest; /* of that file when it was opened, or NULL */
    cJSON *document;
    gint64 time; /* seconds since 1970 */
} ThrDraft;

/* The ThrDrafts that no running editor has, newest first. */
GPtrArray *thr_drafts_find(void);
void thr_draft_discard(const char *path);

typedef struct ThrDraftKeeper ThrDraftKeeper;

/* Writes the project's draft in the background, within a second or two of each change, and removes
 * it when nothing is unsaved. `path` is that of a draft to carry on, or NULL. `digest` points to
 * the caller's digest of the scene's file. `failed` is called once, should a draft not be kept. */
ThrDraftKeeper *thr_draft_keeper_new(ThrProject *project, const char *path, char *const *digest,
                                     void (*failed)(const char *message, gpointer data),
                                     gpointer data);
/* Deletes the draft if `discard`; otherwise brings it up to date. */
void thr_draft_keeper_free(ThrDraftKeeper *keeper, gboolean discard);
