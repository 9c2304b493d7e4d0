/* Reading files, with tolerance for text encodings, path spellings and typos. */
#pragma once

#include "base/report.h"

/* The file's bytes, or an error that names it. A file past `max_bytes` is refused unread. */
GBytes *thr_file_read(const char *path, guint64 max_bytes, GError **error);

/* The file as UTF-8 with \n line ends and no byte-order mark. It may be in UTF-8, in UTF-16, or in
 * the code page that its XML declaration names. Any other is taken for Windows-1252, with a
 * warning. Invalid bytes become U+FFFD, also with a warning. */
char *thr_text_read(const char *path, guint64 max_bytes, ThrReport *report, GError **error);
/* The same for the contents of a file, which it takes. A zero must follow their last byte. */
char *thr_text_decode(GBytes *bytes, const char *path, ThrReport *report, GError **error);

/* `extension` is in lower case, with its dot. The path's may be in any case. */
gboolean thr_path_has_extension(const char *path, const char *extension);

/* The path of the file that a scene in `folder` calls `name`. Where nothing has that exact name,
 * backslashes and letter case are ignored. The result need not exist. */
char *thr_path_resolve(const char *folder, const char *name);

/* The candidate with the smallest edit distance from `word`, or NULL when there are none. */
const char *thr_text_nearest(const char *word, const char *const *candidates, guint count);

/* Whether a name fits a pattern with * and ?, in any letter case. */
gboolean thr_name_matches(const char *pattern, const char *name);
