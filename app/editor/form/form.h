/* Forms, made from the table of fields. They keep themselves up to date with the project. */
#pragma once

#include "app/editor/model/project.h"

#include <gtk/gtk.h>

/* A row for each field of the records at `owners`, which are of one kind and end in NULL. It shows
 * the first and edits them all. Agents of the result stand for their edits. */
GtkWidget *thr_form_new(ThrProject *project, const char *const *owners);

/* Adds to the names that rows within `widget` offer for the field at a place, such as the joints
 * for "characters[0].bones.hips". It takes `names`. */
void thr_form_offer(GtkWidget *widget, const char *place, GStrv names);

/* The translated words for a value of a choice. */
char *thr_form_choice_label(const char *choice);
