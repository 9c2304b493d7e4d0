/* Places: paths into a scene's document, as in its messages. "" is the whole, and others look like
 * "duration", "ground.outline" and "groups[2].agents[0].at". */
#pragma once

#include "base/json.h"
#include "sim/scene/fields.h"

/* The value there, or NULL. A JSON null counts as no value. */
cJSON *thr_place_find(const cJSON *document, const char *place);
/* As thr_project_set() and thr_project_insert(). */
void thr_place_set(cJSON *document, const char *place, cJSON *value);
guint thr_place_insert(cJSON *document, const char *place, int index, cJSON *value);

/* The schema field of the last key in the place, or NULL if there is none. */
const ThrField *thr_place_field(const char *place);
/* The record that lies at the place, or NULL when it holds something else. */
const ThrRecord *thr_place_record(const char *place);

char *thr_place_member(const char *place, const char *key);
char *thr_place_item(const char *place, guint index);
/* The place without its last key or index. */
char *thr_place_parent(const char *place);
/* Its first key and number: "groups[2]" of "groups[2].to[1]", and "ground" of "ground.mesh". */
char *thr_place_top(const char *place);
/* The index that it ends in, or -1. */
int thr_place_index(const char *place);
/* Whether it is an item of one of the scene's own lists, such as "groups[2]". */
gboolean thr_place_is_top_item(const char *place);
/* Whether `place` is `outer` or lies within it. */
gboolean thr_place_within(const char *place, const char *outer);

/* The place of a simulated agent, "groups[0]#17". It is not in the document, but can be
 * selected. */
char *thr_place_of_agent(guint group, guint index);
/* `group` and `index` may be NULL. */
gboolean thr_place_is_agent(const char *place, guint *group, guint *index);

/* Calls `visit` for each value that is given, has a row in the table and is not a record. Where
 * a row allows a list of names or goals, it is called for each of them. `parent` holds `value`,
 * which the visitor may change or delete. */
typedef void (*ThrPlaceVisit)(const ThrField *field, cJSON *parent, cJSON *value, gpointer data);
void thr_place_walk(cJSON *json, const ThrRecord *record, ThrPlaceVisit visit, gpointer data);

/* [x, y], to the millimetre. */
cJSON *thr_point_to_json(double x, double y);
gboolean thr_point_from_json(const cJSON *json, double *x, double *y);
