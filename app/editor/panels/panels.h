/* The panels round the viewport. Each keeps itself up to date with its project, and asks for all
 * else through the actions of its window. */
#pragma once

#include "app/editor/live/live.h"
#include "app/editor/shell/widgets.h"

/* New scene, recent files, examples, and drafts to recover. */
GtkWidget *thr_start_page_new(void);

/* Every item by name, with hide and lock. */
GtkWidget *thr_outliner_new(ThrProject *project);

/* The settings of what is selected, or of the shot. */
GtkWidget *thr_inspector_new(ThrProject *project, ThrLive *live);
/* Puts the caret in the name of what it shows. */
void thr_inspector_rename(GtkWidget *widget);

/* What an agent of the result is doing at the current frame. */
GtkWidget *thr_agent_details_new(ThrProject *project, ThrLive *live, const char *place);

/* The list of problems. It hides itself while empty. */
GtkWidget *thr_problems_new(ThrProject *project);
/* One problem in words, with the item that it lies in. */
GtkWidget *thr_problem_line_new(ThrProject *project, const ThrReportEntry *entry);

GtkWidget *thr_characters_page_new(ThrProject *project);
/* The place of the character that it shows, or NULL for the built-in mannequin. */
char *thr_characters_page_current(GtkWidget *widget);
