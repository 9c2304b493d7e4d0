/* A scene that is being edited: its document, the checked scene made from that, its history, its
 * selection and its problems. It has no widgets, and is for the main thread alone.
 *
 * Parts of the document are named by places (places.h), such as "paths[0].points[3]". Points in the
 * document are absolute; those of a ThrScene have its origin taken off.
 *
 * Signals, all without arguments:
 *   changed            the document, and with it the scene; also when a step ends or is undone
 *   selection-changed
 *   problems-changed
 *   saved              its file, or whether it is modified */
#pragma once

#include "app/editor/model/places.h"
#include "sim/scene/scene.h"

#include <glib-object.h>

#define THR_TYPE_PROJECT (thr_project_get_type())
G_DECLARE_FINAL_TYPE(ThrProject, thr_project, THR, PROJECT, GObject)

/* Takes `document`, an object; NULL gives a bare ground. `file` is NULL until it has been saved. */
ThrProject *thr_project_new(cJSON *document, const char *file);

/* The value at a place, or NULL where none is given. It lasts until the next edit. */
const cJSON *thr_project_get(ThrProject *project, const char *place);

/* Never NULL. What is wrong in the document is listed among the problems, and left out of the scene
 * or given a stand-in, so that items keep their numbers (all but events). Take a reference to keep
 * it past the next "changed". */
ThrScene *thr_project_scene(ThrProject *project);

/* Undo steps. All edits between a begin and its end are undone as one. Steps nest, and the
 * outermost gives the translated label. An edit outside any step is a step by itself. */
void thr_project_begin(ThrProject *project, const char *label);
void thr_project_end(ThrProject *project);
/* Emits the signals that an open step holds back. A drag calls it on each motion. */
void thr_project_notify(ThrProject *project);
/* Reverts the edits of the open step, which stays open. To cancel a drag, rewind and end. */
void thr_project_rewind(ThrProject *project);
/* Whether a step is open, as during a drag. */
gboolean thr_project_is_editing(ThrProject *project);
/* Merges the open step into the previous one if that has the same key, as for key repeat. */
void thr_project_merge(ThrProject *project, const char *key);

/* Edits. They take `value`, and make the records and lists that lead to the place. */
/* NULL restores the default of a key, or takes an item out of its list. To rename or delete what
 * others may refer to, see items.h. */
void thr_project_set(ThrProject *project, const char *place, cJSON *value);
/* Before item `index` of the list at `place`, or with -1 at its end. Returns the item's number. */
guint thr_project_insert(ThrProject *project, const char *place, int index, cJSON *value);
/* The mutable document, for edits of many parts at once. Call it only within a step. */
cJSON *thr_project_edit(ThrProject *project);

/* The label of the step that would be undone or redone, or NULL. */
const char *thr_project_undo_label(ThrProject *project);
const char *thr_project_redo_label(ThrProject *project);
void thr_project_undo(ThrProject *project);
void thr_project_redo(ThrProject *project);

/* The selection: places of items, such as "ground", "areas[2]" or "groups[0].agents[5]", or else
 * agents of the result, written "groups[0]#17" (see thr_place_of_agent()). Undoing restores it. */
typedef enum {
    THR_SELECT_ONLY,
    THR_SELECT_ADD,
    THR_SELECT_TOGGLE,
} ThrSelectMode;

/* NULL selects nothing. */
void thr_project_select(ThrProject *project, const char *place, ThrSelectMode mode);
/* `places` ends in NULL. */
void thr_project_select_all(ThrProject *project, const char *const *places, ThrSelectMode mode);
/* In the order of selecting, ended by NULL. It lasts until the selection next changes. */
const char *const *thr_project_selection(ThrProject *project);
gboolean thr_project_is_selected(ThrProject *project, const char *place);

/* The document's problems, then the found problems. Valid until "problems-changed". */
ThrReport *thr_project_problems(ThrProject *project);
/* Replaces the problems found by simulating and casting with a copy of `found`. */
void thr_project_set_found_problems(ThrProject *project, ThrReport *found);
/* True if the document loaded without repairs. */
gboolean thr_project_is_valid(ThrProject *project);

/* NULL until it has been saved. */
const char *thr_project_file(ThrProject *project);
gboolean thr_project_is_modified(ThrProject *project);
/* The document as of the last finished step, as one line of JSON. */
const char *thr_project_text(ThrProject *project);
/* Records that the file holds `text`, from thr_project_text(). NULL marks it as unsaved. */
void thr_project_mark_saved(ThrProject *project, const char *text);
/* Gives it another file, and rewrites the names of the files that it uses, in its history too, so
 * that they are still found. */
void thr_project_move(ThrProject *project, const char *file);
