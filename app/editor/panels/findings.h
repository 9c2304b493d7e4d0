/* What was found in a character's files, as lists with which to correct it. `place` is the
 * character's, or NULL for the built-in mannequin, which cannot be corrected. */
#pragma once

#include "app/editor/model/project.h"
#include "motion/cast/inspection.h"

#include <gtk/gtk.h>

/* A line for each clip, in their order, and then for each take that gave none. */
void thr_findings_list_clips(GtkListBox *list, ThrProject *project, const char *place,
                             const ThrInspection *inspection);

/* Its meshes to show or hide, and the joints that were taken for the parts of a body. */
GtkWidget *thr_findings_of_model(ThrProject *project, const char *place,
                                 const ThrInspection *inspection);
