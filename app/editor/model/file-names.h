/* The names by which a document calls the files that it uses. Throughout, `scene_file` is NULL for
 * a scene that has not been saved; its names are absolute. */
#pragma once

#include "base/json.h"

/* What a scene should call the file at `path`: relative, unless they share only the root. */
char *thr_file_name_for(const char *scene_file, const char *path);
/* The path of the file that the scene calls `name`. */
char *thr_file_name_resolve(const char *scene_file, const char *name);

/* Rewrites the names of a document that moves from one file to another. */
void thr_file_names_move(cJSON *document, const char *from_file, const char *to_file);
