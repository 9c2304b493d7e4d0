/* The steps of scripts, as they stand in the document: their verbs, their words, and new ones. */
#pragma once

#include "app/editor/model/project.h"

#define THR_NEW_WAIT 2 /* seconds */

/* True for a list of steps: a script, or what a cue or a choice does. */
gboolean thr_field_is_script(const ThrField *field);
/* True for the key without which its step says nothing. */
gboolean thr_field_is_verb(const ThrField *field);
const ThrField *thr_verb_field(ThrVerb verb);
/* Whether its value is something that can be clicked in the viewport. */
gboolean thr_verb_takes_place(ThrVerb verb);

/* THR_VERB_COUNT if it has none. */
ThrVerb thr_step_verb(const cJSON *step);
/* Whether a field of the record of steps is worth showing for this one. */
gboolean thr_step_uses(const cJSON *step, const ThrField *field);
/* Such as "Play cheer for 6 s, standing". */
char *thr_step_words(const cJSON *step);

/* A valid step for the list at `script`, or NULL if the scene has nothing that it could name. */
cJSON *thr_step_new(ThrProject *project, const char *script, ThrVerb verb);

/* Takes `step`, and returns its number. It goes last, or before a step that ends the list. */
guint thr_steps_add(ThrProject *project, const char *script, cJSON *step);
/* Moves a step so that its number becomes `to`. */
void thr_steps_move(ThrProject *project, const char *script, guint from, guint to);
