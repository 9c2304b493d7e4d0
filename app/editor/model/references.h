/* Names in a document, and what refers to them. `list` is a top-level key such as "areas". */
#pragma once

#include "base/json.h"

/* A text, or a number as written; else NULL. */
char *thr_name_from_json(const cJSON *json);
char *thr_name_of(const cJSON *item);

/* Whether an item of that list may not be called so. Areas and buildings are both goals, and so
 * share their names. */
gboolean thr_name_is_taken(const cJSON *document, const char *list, const char *name);
/* `wish`, or it with the next number that is taken in neither document. `other` may be NULL. */
char *thr_name_find_free(const cJSON *document, const cJSON *other, const char *list,
                         const char *wish);

/* Makes all that refers to `name` refer to `new_name`. With NULL the references go, and so do the
 * items that cannot do without them, such as the events of an area. */
void thr_references_follow(cJSON *document, const char *list, const char *name,
                           const char *new_name);
