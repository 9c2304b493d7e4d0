/* A window of the editor. It shows the start page until it is given a project. Its members are
 * private to this folder. Calls run one way: application.c, the files that add actions,
 * window.c. */
#pragma once

#include "app/editor/live/live.h"
#include "app/editor/shell/job.h"
#include "app/editor/shell/widgets.h"
#include "app/editor/store/drafts.h"

#define THR_TYPE_WINDOW (thr_window_get_type())
G_DECLARE_FINAL_TYPE(ThrWindow, thr_window, THR, WINDOW, AdwApplicationWindow)

struct _ThrWindow {
    AdwApplicationWindow parent;
    GtkWidget *title, *content, *switcher, *undo, *redo, *scene_buttons, *menu;

    /* These are NULL on the start page. */
    ThrProject *project;
    ThrLive *live;
    ThrDraftKeeper *keeper;
    char *digest; /* of the project's file, as it was last read or written */
    GtkWidget *pages, *left, *right, *workspace, *characters;
    GtkWindow *export_dialog;

    ThrJob *loading, *saving, *exporting;
    gboolean save_again; /* it was asked for while a save was running */
    gboolean close_when_saved;
    gboolean may_discard, may_stop_export;
};

/* window.c */
ThrWindow *thr_window_new(GtkApplication *application);
/* Takes `project`. A window that has one already passes it to a new window, which it returns.
 * `digest` and `draft` are as for thr_draft_keeper_new(), and may be NULL. */
ThrWindow *thr_window_show_project(ThrWindow *window, ThrProject *project, const char *digest,
                                   const char *draft);
/* The state of the app.device action, as for thr_device_open(). The caller frees it. */
char *thr_chosen_device(void);
/* The scene's name for display. The caller frees it. */
char *thr_window_scene_name(ThrWindow *window);
/* Commits the text of the focused entry. */
void thr_window_finish_typing(ThrWindow *window);
/* Enables the actions that can be done now, and no others. */
void thr_window_update(ThrWindow *window);

/* An action without a parameter, as a plain function of the window. */
void thr_window_add_action(ThrWindow *window, const char *name, void (*run)(ThrWindow *window));
/* One whose parameter is a text ("s") or a path ("ay"). */
void thr_window_add_action_with(ThrWindow *window, const char *name, const char *type,
                                void (*run)(ThrWindow *window, const char *text));

/* opening.c */
void thr_window_add_opening(ThrWindow *window);
/* A scene or a street map. */
void thr_window_open(ThrWindow *window, const char *path);

/* saving.c, which also handles closing. */
void thr_window_add_saving(ThrWindow *window);

/* editing.c, importing.c and exporting.c */
void thr_window_add_editing(ThrWindow *window);
void thr_window_add_importing(ThrWindow *window);
void thr_window_add_exporting(ThrWindow *window);

/* commands.c: the keys, the main menu and the window of shortcuts. */
void thr_window_add_commands(ThrWindow *window, GMenuModel *devices);

/* activity.c: shows the progress of whatever job is in `slot`, with a button to cancel it. */
GtkWidget *thr_activity_new(ThrJob **slot, const char *task);
