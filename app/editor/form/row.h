/* One field of a form, and the editors that it may hold. An editor is built from the value, and
 * built anew when something else changes that. Private to app/editor/form/. */
#pragma once

#include "app/editor/form/form.h"
#include "app/editor/shell/widgets.h"

/* Object data of the project, set while it signals an edit that renumbers no items. */
#define THR_PLACES_UNCHANGED "form-places-unchanged"

#define THR_TYPE_ROW (thr_row_get_type())
G_DECLARE_FINAL_TYPE(ThrRow, thr_row, THR, ROW, GtkBox)

struct _ThrRow {
    GtkBox parent;
    ThrProject *project;
    GStrv owners;
    const ThrField *field;
    char *place;    /* of the first owner's value */
    char *shown;    /* what the editor was built from */
    gboolean stale; /* its places may mean other items now, so it must not write */
    gboolean expanded;
    GSourceOnceFunc refresh; /* from form.c: rebuilds the editor if the signature has changed */
    guint refresh_source;
};

/* The row that holds a widget, or NULL when it has left it. */
ThrRow *thr_row_of(gpointer widget);

/* A copy of the value, written out in full: one name becomes a list, and a speed, a point or a
 * list that is not given has its shape with nothing in it. Else NULL when it is not given. */
cJSON *thr_row_value(ThrRow *row);
/* A step of the project that is named after the row. */
void thr_row_begin(ThrRow *row);
void thr_row_end(ThrRow *row);
/* Takes `value`; NULL restores the default. With `rebuild` the editor is then built anew. */
void thr_row_put(ThrRow *row, cJSON *value, gboolean rebuild);

/* A part of the value: its item `outer`, and of that the item `inner`. -1 goes no deeper. */
typedef struct {
    int outer, inner;
} ThrPart;

#define THR_WHOLE ((ThrPart){-1, -1})

cJSON *thr_part_find(cJSON *value, ThrPart part);
void thr_row_put_part(ThrRow *row, ThrPart part, cJSON *value);

GStrv thr_row_offers(ThrRow *row);
/* A text that changes when the editor must be rebuilt. Rows within a section track their own. */
char *thr_row_signature(ThrRow *row);
/* True if the field is shown as an expander with a heading. */
gboolean thr_field_is_section(const ThrField *field);

/* entries.c. `fallback` is shown while the entry is empty, and may be NULL. */
GtkWidget *thr_number_entry_new(ThrRow *row, ThrPart part, const ThrField *range,
                                const cJSON *fallback);
GtkWidget *thr_point_entries_new(ThrRow *row, int outer, int axes);
GtkWidget *thr_text_entry_new(ThrRow *row);
void thr_number_entry_drag_by(GtkWidget *editor, GtkWidget *handle);

/* pickers.c. A button that lists the row's offers, and calls `picked` with the one chosen. */
typedef void (*ThrPicked)(ThrRow *row, const char *name);
GtkWidget *thr_picker_new(ThrRow *row, ThrPicked picked);
GtkWidget *thr_file_button_new(ThrFilesChosen chosen);

/* values.c: the editor of a field with one value, or NULL for the others. */
GtkWidget *thr_value_editor_new(ThrRow *row);
/* collections.c: the editors of those others. The second has a heading of its own. */
GtkWidget *thr_names_editor_new(ThrRow *row);
GtkWidget *thr_section_new(ThrRow *row);
