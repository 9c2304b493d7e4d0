/* Edits of whole items of a project, which keep the references between them right. Each is one
 * step, or a part of the step that is open. Places that are returned are the caller's to free. */
#pragma once

#include "app/editor/model/project.h"

/* Appends `item`, which it takes, to a list such as "buildings" or "paths[0].marks", and selects
 * it. An item that can have a name gets one that is free, such as "Building 2". */
char *thr_items_add(ThrProject *project, const char *list, cJSON *item);

/* Adds and selects a group that suits the size of the path or area at `place`. The scene's
 * characters play it. */
char *thr_items_add_crowd(ThrProject *project, const char *place);

/* The display name: its own, or one such as "Wall 3". */
char *thr_items_title(ThrProject *project, const char *place);

/* The name by which to refer to a top item, which gets one if it has none. Within a step. */
char *thr_items_ensure_name(ThrProject *project, const char *place);

/* Also updates references to it. Fails if the name is empty or taken. */
gboolean thr_items_rename(ThrProject *project, const char *place, const char *name, GError **error);

/* Deletes the items, and the references to them. Agents of the result are hidden. */
void thr_items_delete(ThrProject *project, const char *const *places);

/* Moves all the points of an item, in metres. */
void thr_items_shift(ThrProject *project, const char *place, double x, double y);

/* Swaps the ends of the escalators among them. */
void thr_items_reverse(ThrProject *project, const char *const *places);

/* The items as the text of a scene, or NULL when none of them can be copied. */
char *thr_items_copy(ThrProject *project, const char *const *places);
/* Adds and selects the items of such a text. Fails when it has none. */
gboolean thr_items_paste(ThrProject *project, const char *text);
void thr_items_duplicate(ThrProject *project, const char *const *places);

typedef enum {
    THR_ITEM_HIDDEN, /* not drawn in the viewport */
    THR_ITEM_LOCKED, /* cannot be picked in the viewport */
} ThrItemFlag;

/* Flags belong to the top-level item that contains the place. */
gboolean thr_items_flag(ThrProject *project, const char *place, ThrItemFlag flag);
void thr_items_set_flag(ThrProject *project, const char *place, ThrItemFlag flag, gboolean on);

/* The place of the edit of an agent of the result, or NULL when it has none. */
char *thr_items_edit_of(ThrProject *project, const char *agent);
/* The value of a key such as "move" in the edit of an agent of the result, or NULL. */
const cJSON *thr_items_agent_edit(ThrProject *project, const char *agent, const char *key);
/* Takes `value`. NULL unsets the key, and an edit left empty is deleted. */
void thr_items_edit_agent(ThrProject *project, const char *agent, const char *key, cJSON *value);
