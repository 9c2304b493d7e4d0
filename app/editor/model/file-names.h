/* Converts between paths and the file names stored in a document. `scene_file` is NULL for an
 * unsaved scene, whose names are absolute. The caller frees returned strings. */
#pragma once

#include "base/json.h"

/* The name to store for `path`: relative to the scene, unless they share only the root. */
char *thr_file_name_for(const char *scene_file, const char *path);
/* The path of the file that the scene calls `name`. */
char *thr_file_name_resolve(const char *scene_file, const char *name);

/* Rewrites the names of a document that moves from one file to another. */
void thr_file_names_move(cJSON *document, const char *from_file, const char *to_file);
