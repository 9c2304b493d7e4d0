/* The workspace's actions and the keys for them. Private to viewport/. */
#pragma once

#include "app/editor/viewport/viewport.h"

/* Gives them to `workspace`, which holds `viewport`, and returns a reference to their group. */
GSimpleActionGroup *thr_workspace_actions_attach(GtkWidget *workspace, ThrViewport *viewport);

/* Brings their states in line with the toolbox's. */
void thr_workspace_actions_follow(GActionMap *map, const ThrToolbox *toolbox);
