/* Entries for numbers and text. Enter or leaving the entry commits, Escape reverts, and an empty
 * entry restores the default. */
#include "app/editor/form/row.h"
#include "app/editor/model/items.h"
#include "app/editor/model/references.h"
#include "app/editor/model/times.h"

/* A drag of this many pixels changes a number by one step. */
#define PIXELS_PER_STEP 4

typedef struct {
    GtkEditable *entry;
    ThrValuePart part;
    const ThrField *range; /* NULL for a text */
    char *committed;       /* the text as last committed */
    double fallback;
    double drag_start, drag_step;
    ThrProject *dragged; /* while a step is open */
} EntryState;

static const ThrField coordinate = {.type = THR_FIELD_DOUBLE, .min = -1e8, .max = 1e8};

static EntryState *state_of(gpointer entry)
{
    return g_object_get_data(entry, "state");
}

static void end_drag(EntryState *state)
{
    g_autoptr(ThrProject) project = g_steal_pointer(&state->dragged);
    if (project)
        thr_project_end(project);
}

static void state_free(gpointer data)
{
    EntryState *state = data;
    end_drag(state);
    g_free(state->committed);
    g_free(state);
}

static void set_committed(EntryState *state, const char *text)
{
    g_autofree char *before = state->committed;
    state->committed = g_strdup(text ? text : "");
    if (!g_str_equal(gtk_editable_get_text(state->entry), state->committed))
        gtk_editable_set_text(state->entry, state->committed);
}

static gboolean parse_number(const EntryState *state, const char *text, double *value)
{
    gboolean is_time = g_strcmp0(state->range->unit, "s") == 0;
    double fps = is_time ? thr_project_scene(thr_row_of(state->entry)->project)->fps : 0;
    return thr_number_parse(text, fps, value);
}

static void put_number(EntryState *state, double value)
{
    value = CLAMP(value, state->range->min, state->range->max);
    cJSON *json =
        cJSON_CreateNumber(state->range->type == THR_FIELD_INTEGER ? round(value) : value);
    g_autofree char *text = thr_json_print_line(json);
    set_committed(state, text);
    thr_row_put_part(thr_row_of(state->entry), state->part, json);
}

static void put_name(EntryState *state, ThrRow *row, const char *name)
{
    g_autoptr(GError) error = NULL;
    thr_row_begin(row);
    gboolean renamed = thr_items_rename(row->project, row->owners[0], name, &error);
    thr_row_end(row);
    set_committed(state, renamed ? name : state->committed);
    if (!renamed)
        thr_toast(GTK_WIDGET(row), "%s", error->message);
}

static void commit(EntryState *state)
{
    ThrRow *row = thr_row_of(state->entry);
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(state->entry)));
    if (!row || row->stale || !gtk_widget_get_root(GTK_WIDGET(row)) ||
        g_str_equal(gtk_editable_get_text(state->entry), state->committed))
        return;
    double value = 0;
    gboolean is_name =
        g_str_equal(row->field->key, "name") && thr_place_is_top_item(row->owners[0]);
    gboolean in_a_point = state->part.outer >= 0 && state->part.inner >= 0;
    if (is_name) {
        put_name(state, row, text);
    } else if (!*text && (thr_row_is_height(row, state->part) ||
                          (!(row->field->flags & THR_FIELD_REQUIRED) && !in_a_point))) {
        set_committed(state, NULL);
        thr_row_put_part(row, state->part, NULL);
    } else if (*text && !state->range) {
        set_committed(state, text);
        thr_row_put(row, cJSON_CreateString(text), FALSE);
    } else if (state->range && parse_number(state, text, &value)) {
        put_number(state, value);
    } else {
        set_committed(state, state->committed);
        gtk_widget_error_bell(GTK_WIDGET(row));
    }
}

static double current_number(const EntryState *state)
{
    double value = 0;
    return parse_number(state, gtk_editable_get_text(state->entry), &value) ? value
                                                                            : state->fallback;
}

static double step_near(const EntryState *state, double value)
{
    if (state->range->type == THR_FIELD_INTEGER)
        return 1;
    if (state->range == &coordinate)
        return 0.1;
    return state->range->max <= 1 || (value != 0 && fabs(value) < 0.5) ? 0.01
           : fabs(value) < 10 && state->range->min >= 0                ? 0.1
                                                                       : 1;
}

static double stepped(double value, double step, double count)
{
    return round(value / step + count) / round(1 / step);
}

static gboolean on_key(EntryState *state, guint key)
{
    ThrRow *row = thr_row_of(state->entry);
    if (key == GDK_KEY_Escape) {
        set_committed(state, state->committed);
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(row)), NULL);
        return TRUE;
    }
    if (!state->range || (key != GDK_KEY_Up && key != GDK_KEY_Down))
        return FALSE;
    double value = current_number(state);
    thr_row_begin(row);
    thr_project_merge(row->project, row->place);
    put_number(state, stepped(value, step_near(state, value), key == GDK_KEY_Up ? 1 : -1));
    thr_row_end(row);
    return TRUE;
}

/* Enter also drops the focus, so that the viewport's single-key shortcuts work again. */
static void on_activate(EntryState *state)
{
    commit(state);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(state->entry)), NULL);
}

static GtkWidget *entry_new(ThrValuePart part, const ThrField *range, const cJSON *value)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 3, "max-width-chars", 3,
                                    "hexpand", TRUE, "valign", GTK_ALIGN_START, NULL);
    EntryState *state = g_new0(EntryState, 1);
    *state = (EntryState){.entry = GTK_EDITABLE(entry), .part = part, .range = range};
    g_object_set_data_full(G_OBJECT(entry), "state", state, state_free);
    g_autofree char *text = range && cJSON_IsNumber(value)
                                ? g_strdup_printf("%.12g", value->valuedouble)
                                : thr_name_from_json(value);
    set_committed(state, text);

    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), state);
    gtk_widget_add_controller(entry, focus);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), state);
    gtk_widget_add_controller(entry, keys);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), state);
    return entry;
}

GtkWidget *thr_text_entry_new(ThrRow *row)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *entry = entry_new(THR_WHOLE_VALUE, NULL, value);
    /* Scroll a long path so that the file name shows. */
    if (row->field->type == THR_FIELD_FILE)
        gtk_editable_set_position(GTK_EDITABLE(entry), -1);
    return entry;
}

static GtkWidget *with_unit(GtkWidget *entry, const char *unit)
{
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", entry, "hexpand", TRUE, NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", unit, "halign", GTK_ALIGN_END,
                                    "can-target", FALSE, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), thr_styled(label, "unit"));
    g_object_set_data(G_OBJECT(overlay), "number", entry);
    return overlay;
}

GtkWidget *thr_number_entry_new(ThrRow *row, ThrValuePart part, const ThrField *range,
                                const cJSON *fallback)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *entry =
        thr_styled(entry_new(part, range, thr_value_part_find(value, part)), "numeric");
    g_autofree char *usual = thr_name_from_json(fallback);
    gtk_entry_set_placeholder_text(GTK_ENTRY(entry), usual ? usual : "–");
    if (g_strcmp0(range->unit, "s") != 0)
        gtk_entry_set_input_purpose(GTK_ENTRY(entry), GTK_INPUT_PURPOSE_NUMBER);
    thr_json_number(fallback, &state_of(entry)->fallback);
    if (range == &coordinate)
        return entry;
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(range->label), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   _(range->help), -1);
    return with_unit(entry, range->unit ? range->unit : "");
}

GtkWidget *thr_point_entries_new(ThrRow *row, int outer, int axes)
{
    static const char *const names[] = {"x", "y", "z"};
    GtkWidget *box = thr_styled(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0), "linked");
    for (int axis = 0; axis < axes; axis++) {
        GtkWidget *entry =
            thr_number_entry_new(row, (ThrValuePart){outer, axis}, &coordinate, NULL);
        g_autofree char *label = g_strdup_printf("%s, %s (m)", _(row->field->label), names[axis]);
        gtk_entry_set_placeholder_text(GTK_ENTRY(entry), names[axis]);
        gtk_box_append(GTK_BOX(box), thr_labelled(entry, label));
    }
    return box;
}

static void on_drag(GtkGesture *gesture, double dx, G_GNUC_UNUSED double dy, GtkWidget *entry)
{
    EntryState *state = state_of(entry);
    ThrRow *row = thr_row_of(entry);
    if (!row || (!state->dragged && fabs(dx) < PIXELS_PER_STEP))
        return;
    if (!state->dragged) {
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
        state->drag_start = current_number(state);
        state->drag_step = step_near(state, state->drag_start);
        state->dragged = g_object_ref(row->project);
        thr_row_begin(row);
    }
    put_number(state, stepped(state->drag_start, state->drag_step, dx / PIXELS_PER_STEP));
}

static void on_drag_end(GtkWidget *entry)
{
    end_drag(state_of(entry));
}

void thr_number_entry_drag_by(GtkWidget *editor, GtkWidget *handle)
{
    GtkWidget *entry = g_object_get_data(G_OBJECT(editor), "number");
    if (!entry)
        return;
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_object(drag, "drag-update", G_CALLBACK(on_drag), entry, 0);
    g_signal_connect_object(drag, "drag-end", G_CALLBACK(on_drag_end), entry, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(handle, GTK_EVENT_CONTROLLER(drag));
    gtk_widget_set_cursor_from_name(handle, "ew-resize");
}
