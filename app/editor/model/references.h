/* Names in a document, and what refers to them. `list` is a top-level key such as "areas". */
#pragma once

#include "base/json.h"
#include "sim/scene/fields.h"

/* A text, or a number as written; else NULL. */
char *thr_name_from_json(const cJSON *json);
char *thr_name_of(const cJSON *item);

/* True if the name is in use in that list. Areas and buildings are both goals, and share one
 * namespace. */
gboolean thr_name_is_taken(const cJSON *document, const char *list, const char *name);
/* `preferred`, or it with the next number that is taken in neither document. `other` may be NULL.
 */
char *thr_name_find_free(const cJSON *document, const cJSON *other, const char *list,
                         const char *preferred);

/* Whether the field may name an item of that list. */
gboolean thr_field_refers_to(const ThrField *field, const char *list);

/* Changes every reference to `name` into `new_name`. With NULL it deletes the references, and the
 * items that require them, such as the events of an area and the steps that go there. */
void thr_references_rename(cJSON *document, const char *list, const char *name,
                           const char *new_name);
