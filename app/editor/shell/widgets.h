/* Small parts that every panel is built from. No text given to them is ever read as markup. */
#pragma once

#include "base/error.h"

#include <adwaita.h>

/* `classes` are style classes with spaces between, or NULL. Returns `widget`. */
GtkWidget *thr_styled(GtkWidget *widget, const char *classes);
/* Gives it a tooltip, and the same words for a screen reader. Returns `widget`. */
GtkWidget *thr_labelled(GtkWidget *widget, const char *label);

/* Both are left-aligned. A label is ellipsized; a paragraph wraps. */
GtkWidget *thr_label_new(const char *text, const char *classes);
GtkWidget *thr_paragraph_new(const char *text, const char *classes);
GtkWidget *thr_icon_button_new(const char *icon, const char *label);

/* With the children given, up to a NULL. */
GtkWidget *thr_box_new(GtkOrientation orientation, int spacing, ...) G_GNUC_NULL_TERMINATED;
void thr_box_empty(GtkWidget *box);
/* Scrolls up and down only. */
GtkWidget *thr_scroller_new(GtkWidget *child);
/* An AdwActionRow. `subtitle` may be NULL. */
GtkWidget *thr_action_row_new(const char *title, const char *subtitle);

/* The icon of the kind of item at a place. */
const char *thr_icon_of_place(const char *place);

/* Shows it in the window of `near`, and returns it so that it can be given a button. */
AdwToast *thr_toast(GtkWidget *near, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A message dialog with only a Close button. */
void thr_alert(GtkWidget *near, const char *heading, const char *body);
/* A question with a Cancel button, yet to be given its other answers and presented. */
AdwMessageDialog *thr_question_new(GtkWidget *near, const char *heading, const char *body);
/* Asks whether to overwrite `path`; the response is "replace". */
AdwMessageDialog *thr_replace_question_new(GtkWidget *near, const char *path);

/* Calls `function` with `object` once, before the next frame is drawn, however often it is asked.
 * `source` holds the request; clear it with g_source_remove() when the object goes. */
void thr_idle_once(guint *source, GSourceOnceFunc function, gpointer object);

typedef struct {
    GtkFileChooserAction action;
    const char *title;
    const char *kind;     /* what to call the files that are shown, or NULL to show all */
    const char *suffixes; /* separated by spaces */
    gboolean several;
    const char *folder, *name; /* where to begin, or NULL */
} ThrFileRequest;

/* `paths` is NULL if the artist cancelled. It is not called if `near` has left its window. */
typedef void (*ThrFilesChosen)(GtkWidget *near, char **paths);
void thr_choose_files(GtkWidget *near, const ThrFileRequest *request, ThrFilesChosen chosen);
/* Calls `dropped` with the paths of files that are dropped on the widget. */
void thr_accept_files(GtkWidget *widget, ThrFilesChosen dropped);

/* Valid UTF-8, with a tilde for the home folder. The caller frees it. */
char *thr_path_for_display(const char *path);
