/* One field of a form, and the editor widgets that it may hold. form.c builds rows from the
 * editors, which read and write through row.c. Sections call form.c back, because records nest.
 * Private to app/editor/form/. */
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
    char *shown;    /* the signature that the editor was built from */
    gboolean stale; /* its places may mean other items now, so it must not write */
    gboolean expanded;
    GSourceOnceFunc refresh; /* from form.c: rebuilds the editor if the signature has changed */
    guint refresh_source;
};

/* The row that contains a widget, or NULL if the widget has been removed. */
ThrRow *thr_row_of(gpointer widget);

/* A copy of the value in its long form: a single name becomes a list, and an unset speed or list is
 * an empty container. Any other unset value is NULL. */
cJSON *thr_row_value(ThrRow *row);
/* Opens and closes an undo step named after the row. */
void thr_row_begin(ThrRow *row);
void thr_row_end(ThrRow *row);
/* Takes `value`; NULL restores the default. With `rebuild` the editor is then built anew. */
void thr_row_put(ThrRow *row, cJSON *value, gboolean rebuild);

/* Addresses value[outer][inner]. An index of -1 is skipped. */
typedef struct {
    int outer, inner;
} ThrValuePart;

#define THR_WHOLE_VALUE ((ThrValuePart){-1, -1})

cJSON *thr_value_part_find(cJSON *value, ThrValuePart part);
/* Whether the part is the z of a point on a floor, which may be left out. */
static inline gboolean thr_row_is_height(const ThrRow *row, ThrValuePart part)
{
    return part.inner == 2 && row->field->type != THR_FIELD_POINT_3D &&
           row->field->type != THR_FIELD_SIZE;
}
void thr_row_put_part(ThrRow *row, ThrValuePart part, cJSON *value);

GStrv thr_row_offers(ThrRow *row);
/* A text that changes when the editor must be rebuilt. Rows within a section track their own. */
char *thr_row_signature(ThrRow *row);
/* True if the field is shown as an expander with a heading. */
gboolean thr_field_is_section(const ThrField *field);

/* entries.c. `fallback` is shown while the entry is empty, and may be NULL. */
GtkWidget *thr_number_entry_new(ThrRow *row, ThrValuePart part, const ThrField *range,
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
/* collections.c: the editors of fields with many values. A section has its own heading. */
GtkWidget *thr_names_editor_new(ThrRow *row);
GtkWidget *thr_spans_editor_new(ThrRow *row);
GtkWidget *thr_section_new(ThrRow *row);
/* script.c: the body of a section of steps, and the button that adds one. */
GtkWidget *thr_script_editor_new(ThrRow *row);
GtkWidget *thr_script_adder_new(ThrRow *row);
/* colours.c: some colours to pick from, a label with a swatch if the field holds colours, and the
 * editor of one member of a THR_FIELD_PALETTE. */
GStrv thr_colour_offers(void);
GtkWidget *thr_name_label_new(const ThrField *field, const char *name);
GtkWidget *thr_material_colours_new(const cJSON *item);
