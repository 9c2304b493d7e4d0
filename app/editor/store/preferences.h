/* What the editor remembers between runs, in throng/editor.ini of the user's configuration. Each
 * call goes to the file, which several editors may share. Failing to keep one is not an error. */
#pragma once

#include <glib.h>

/* A copy of `fallback` when it has not been set. */
char *thr_preference_get(const char *key, const char *fallback);
void thr_preference_set(const char *key, const char *value);

/* Paths of scenes, the latest first. */
GStrv thr_recent_files(void);
void thr_recent_files_add(const char *path);
