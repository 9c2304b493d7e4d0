/* Undo history of a text. Each step is stored as a diff, so a long history stays small. */
#pragma once

#include <glib.h>

typedef struct ThrHistory ThrHistory;

/* Metadata of an undo step. */
typedef struct {
    char *label;
    char *merge_key;      /* or NULL */
    char **selections[2]; /* before and after it */
} ThrHistoryNote;

/* Takes `text`. */
ThrHistory *thr_history_new(char *text);
void thr_history_free(ThrHistory *history);

const char *thr_history_text(const ThrHistory *history);

/* Takes `text` and copies `note`. It drops the steps that were undone, unless nothing differs. */
void thr_history_add(ThrHistory *history, char *text, const ThrHistoryNote *note);

/* The next step to redo (`ahead`) or to undo, or NULL. */
const ThrHistoryNote *thr_history_peek(const ThrHistory *history, gboolean ahead);
/* Applies that step and returns it. */
const ThrHistoryNote *thr_history_go(ThrHistory *history, gboolean ahead);

/* Replaces every version with the new text that `rewrite` makes of it. */
void thr_history_rewrite(ThrHistory *history, char *(*rewrite)(const char *text, gpointer data),
                         gpointer data);
