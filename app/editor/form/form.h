/* Forms, made from the table of fields. They keep themselves up to date with the project. */
#pragma once

#include "app/editor/model/project.h"

#include <gtk/gtk.h>

/* A row for each field of the records at `owners`, a NULL-terminated list of places of one kind. It
 * shows the first and edits them all. For a simulated agent it edits the entry in `edits`. */
GtkWidget *thr_form_new(ThrProject *project, const char *const *owners);

/* Puts the caret in its first entry, which is the name where there is one. */
void thr_form_focus(GtkWidget *form);

/* Sets the names that rows within `widget` offer for the field at a place, such as the joints
 * for "characters[0].bones.hips". It takes `names`. */
void thr_form_offer(GtkWidget *widget, const char *place, GStrv names);
