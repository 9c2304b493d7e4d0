/* The document: a scene as the artist wrote it, unknown keys and all. It is what is edited and
 * saved; thr_scene_new() makes a checked scene from it. */
#pragma once

#include "base/json.h"
#include "base/report.h"

cJSON *thr_document_load(const char *file, ThrReport *report, GError **error);

/* Stable text: known keys in the order of the table of fields, then the others as they were. */
char *thr_document_print(const cJSON *document);
gboolean thr_document_save(const cJSON *document, const char *file, GError **error);

/* Applies PATH=VALUE, such as "simulation.contact=off", "groups.crowd.count=50" or
 * "groups[0].to=[3, 4]". A value that is not JSON is a text, and null restores the default. */
gboolean thr_document_set(cJSON *document, const char *assignment, GError **error);

/* For programs, in which a key that the format lacks is a mistake and not a sign of a later
 * version. This fails, naming the key, if `path` or `value` has one. `value` may be NULL, and the
 * empty path is the whole document. */
gboolean thr_document_check_keys(const cJSON *document, const char *path, const cJSON *value,
                                 GError **error);
/* A copy of the value at such a path: its default where none is given, and else null. */
cJSON *thr_document_get(const cJSON *document, const char *path, GError **error);
