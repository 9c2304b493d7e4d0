/* Entries for numbers and texts. What is typed counts on Enter or on leaving the entry; Escape
 * takes it back, and an empty entry restores the default. */
#include "app/editor/form/row.h"
#include "app/editor/model/items.h"
#include "app/editor/model/references.h"

/* A drag of this many pixels changes a number by one step. */
#define PIXELS_PER_STEP 4

typedef struct {
    GtkEditable *entry;
    ThrPart part;
    const ThrField *range; /* NULL for a text */
    char *settled;         /* its text when it last agreed with the document */
    double fallback;
    double drag_start, drag_step;
    ThrProject *dragged; /* while a step is open */
} Typing;

static const ThrField coordinate = {.type = THR_FIELD_DOUBLE, .least = -1e8, .most = 1e8};

static Typing *typing_of(gpointer entry)
{
    return g_object_get_data(entry, "typing");
}

static void end_drag(Typing *typing)
{
    g_autoptr(ThrProject) project = g_steal_pointer(&typing->dragged);
    if (project)
        thr_project_end(project);
}

static void typing_free(gpointer data)
{
    Typing *typing = data;
    end_drag(typing);
    g_free(typing->settled);
    g_free(typing);
}

static void settle(Typing *typing, const char *text)
{
    g_autofree char *before = typing->settled;
    typing->settled = g_strdup(text ? text : "");
    if (!g_str_equal(gtk_editable_get_text(typing->entry), typing->settled))
        gtk_editable_set_text(typing->entry, typing->settled);
}

/* A decimal comma is as good as a point, and a unit may follow. */
static gboolean parse_number(const char *text, double *value)
{
    g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
    char *end = NULL;
    *value = g_ascii_strtod(pointed, &end);
    return end != pointed && isfinite(*value) && !strpbrk(end, "0123456789");
}

static void put_number(Typing *typing, double value)
{
    value = CLAMP(value, typing->range->least, typing->range->most);
    cJSON *json =
        cJSON_CreateNumber(typing->range->type == THR_FIELD_INTEGER ? round(value) : value);
    g_autofree char *text = thr_json_print_line(json);
    settle(typing, text);
    thr_row_put_part(thr_row_of(typing->entry), typing->part, json);
}

static void put_name(Typing *typing, ThrRow *row, const char *name)
{
    g_autoptr(GError) error = NULL;
    thr_row_begin(row);
    gboolean renamed = thr_items_rename(row->project, row->owners[0], name, &error);
    thr_row_end(row);
    settle(typing, renamed ? name : typing->settled);
    if (!renamed)
        thr_toast(GTK_WIDGET(row), "%s", error->message);
}

static void commit(Typing *typing)
{
    ThrRow *row = thr_row_of(typing->entry);
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(typing->entry)));
    if (!row || row->stale || !gtk_widget_get_root(GTK_WIDGET(row)) ||
        g_str_equal(gtk_editable_get_text(typing->entry), typing->settled))
        return;
    double value = 0;
    gboolean is_name =
        g_str_equal(row->field->key, "name") && thr_place_is_top_item(row->owners[0]);
    gboolean in_a_point = typing->part.outer >= 0 && typing->part.inner >= 0;
    if (is_name) {
        put_name(typing, row, text);
    } else if (!*text && !(row->field->flags & THR_FIELD_REQUIRED) && !in_a_point) {
        settle(typing, NULL);
        thr_row_put_part(row, typing->part, NULL);
    } else if (*text && !typing->range) {
        settle(typing, text);
        thr_row_put(row, cJSON_CreateString(text), FALSE);
    } else if (typing->range && parse_number(text, &value)) {
        put_number(typing, value);
    } else {
        settle(typing, typing->settled);
        gtk_widget_error_bell(GTK_WIDGET(row));
    }
}

static double current_number(const Typing *typing)
{
    double value = 0;
    return parse_number(gtk_editable_get_text(typing->entry), &value) ? value : typing->fallback;
}

static double step_near(const Typing *typing, double value)
{
    if (typing->range->type == THR_FIELD_INTEGER)
        return 1;
    if (typing->range == &coordinate)
        return 0.1;
    return typing->range->most <= 1 || (value != 0 && fabs(value) < 0.5) ? 0.01
           : fabs(value) < 10 && typing->range->least >= 0               ? 0.1
                                                                         : 1;
}

static double stepped(double value, double step, double count)
{
    return round(value / step + count) / round(1 / step);
}

static gboolean on_key(Typing *typing, guint key)
{
    ThrRow *row = thr_row_of(typing->entry);
    if (key == GDK_KEY_Escape) {
        settle(typing, typing->settled);
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(row)), NULL);
        return TRUE;
    }
    if (!typing->range || (key != GDK_KEY_Up && key != GDK_KEY_Down))
        return FALSE;
    double value = current_number(typing);
    thr_row_begin(row);
    thr_project_merge(row->project, row->place);
    put_number(typing, stepped(value, step_near(typing, value), key == GDK_KEY_Up ? 1 : -1));
    thr_row_end(row);
    return TRUE;
}

/* Enter also gives the keys back to the viewport, where letters choose tools. */
static void on_activate(Typing *typing)
{
    commit(typing);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(typing->entry)), NULL);
}

static GtkWidget *entry_new(ThrPart part, const ThrField *range, const cJSON *value)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 3, "max-width-chars", 3,
                                    "hexpand", TRUE, "valign", GTK_ALIGN_START, NULL);
    Typing *typing = g_new0(Typing, 1);
    *typing = (Typing){GTK_EDITABLE(entry), part, range};
    g_object_set_data_full(G_OBJECT(entry), "typing", typing, typing_free);
    g_autofree char *text = range && cJSON_IsNumber(value)
                                ? g_strdup_printf("%.12g", value->valuedouble)
                                : thr_name_from_json(value);
    settle(typing, text);

    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), typing);
    gtk_widget_add_controller(entry, focus);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), typing);
    gtk_widget_add_controller(entry, keys);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), typing);
    return entry;
}

GtkWidget *thr_text_entry_new(ThrRow *row)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *entry = entry_new(THR_WHOLE, NULL, value);
    /* Of a long path, the end tells most. */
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

GtkWidget *thr_number_entry_new(ThrRow *row, ThrPart part, const ThrField *range,
                                const cJSON *fallback)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *entry = thr_styled(entry_new(part, range, thr_part_find(value, part)), "numeric");
    g_autofree char *usual = thr_name_from_json(fallback);
    gtk_entry_set_placeholder_text(GTK_ENTRY(entry), usual ? usual : "–");
    gtk_entry_set_input_purpose(GTK_ENTRY(entry), GTK_INPUT_PURPOSE_NUMBER);
    thr_json_number(fallback, &typing_of(entry)->fallback);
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
        GtkWidget *entry = thr_number_entry_new(row, (ThrPart){outer, axis}, &coordinate, NULL);
        g_autofree char *label = g_strdup_printf("%s, %s (m)", _(row->field->label), names[axis]);
        gtk_entry_set_placeholder_text(GTK_ENTRY(entry), names[axis]);
        gtk_box_append(GTK_BOX(box), thr_labelled(entry, label));
    }
    return box;
}

static void on_drag(GtkGesture *gesture, double across, G_GNUC_UNUSED double down, GtkWidget *entry)
{
    Typing *typing = typing_of(entry);
    ThrRow *row = thr_row_of(entry);
    if (!row || (!typing->dragged && fabs(across) < PIXELS_PER_STEP))
        return;
    if (!typing->dragged) {
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
        typing->drag_start = current_number(typing);
        typing->drag_step = step_near(typing, typing->drag_start);
        typing->dragged = g_object_ref(row->project);
        thr_row_begin(row);
    }
    put_number(typing, stepped(typing->drag_start, typing->drag_step, across / PIXELS_PER_STEP));
}

static void on_drag_end(GtkWidget *entry)
{
    end_drag(typing_of(entry));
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
