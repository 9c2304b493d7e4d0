/* The middle of the window: tool bar, viewport, status line and timeline, with their actions
 * ("workspace.*") and their single-key shortcuts. */
#pragma once

#include "app/editor/live/live.h"

#include <adwaita.h>

#define THR_TYPE_WORKSPACE (thr_workspace_get_type())
G_DECLARE_FINAL_TYPE(ThrWorkspace, thr_workspace, THR, WORKSPACE, AdwBin)

GtkWidget *thr_workspace_new(ThrProject *project, ThrLive *live);

void thr_workspace_frame_selection(ThrWorkspace *workspace);
void thr_workspace_save_camera(ThrWorkspace *workspace);
void thr_workspace_look_through(ThrWorkspace *workspace, guint camera);
/* As thr_toolbox_pick_place() and thr_toolbox_add_recipe(). */
void thr_workspace_pick_place(ThrWorkspace *workspace, const char *place);
void thr_workspace_add_recipe(ThrWorkspace *workspace, const char *name);
/* Shows the location of that entry of the project's problems, if it has one. */
void thr_workspace_visit_problem(ThrWorkspace *workspace, guint problem);

/* Its texts are translated. */
typedef struct {
    const char *section, *title;
    const char *accelerator;
} ThrShortcut;

/* An array of ThrShortcut, section by section. */
GArray *thr_workspace_shortcuts(void);
