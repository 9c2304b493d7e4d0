/* The editor of a list of steps: rows in plain words, which are dragged into order. A row opens to
 * show its settings. */
#include "app/editor/form/row.h"

#include "app/editor/model/steps.h"

/* Object data of the form's row: one more than the number of the step that is open. */
#define OPEN_STEP "open-step"
/* Likewise, of the step that takes the keyboard when it is next built. */
#define FOCUSED_STEP "focused-step"

typedef struct {
    ThrRow *row;
    guint index;
    char *place;
    GtkWidget *box, *words, *form;
    guint drop; /* during a drag, the number that it would get */
} Line;

static void line_free(gpointer data)
{
    g_free(((Line *)data)->place);
    g_free(data);
}

static const cJSON *step_of(const Line *line)
{
    return thr_project_get(line->row->project, line->place);
}

static void show_words(GtkWidget *box)
{
    const Line *line = g_object_get_data(G_OBJECT(box), "line");
    g_autofree char *words = thr_step_words(step_of(line));
    gtk_label_set_text(GTK_LABEL(line->words), words);
    gtk_widget_remove_css_class(line->words, "error");
    ThrReport *problems = thr_project_problems(line->row->project);
    for (guint i = 0; i < thr_report_count(problems); i++) {
        const ThrReportEntry *entry = thr_report_get(problems, i);
        if (entry->severity != THR_NOTE && thr_place_within(entry->place, line->place))
            gtk_widget_add_css_class(line->words, "error");
    }
}

static void remember_open(ThrRow *row, int index)
{
    g_object_set_data(G_OBJECT(row), OPEN_STEP, GINT_TO_POINTER(index + 1));
}

static void toggle_form(Line *line)
{
    remember_open(line->row, line->form ? -1 : (int)line->index);
    if (line->form) {
        gtk_box_remove(GTK_BOX(line->box), g_steal_pointer(&line->form));
        return;
    }
    line->form = thr_form_new(line->row->project, (const char *const[]){line->place, NULL});
    gtk_box_append(GTK_BOX(line->box), line->form);
}

static void pick_place(ThrRow *row, const char *step)
{
    ThrVerb verb = thr_step_verb(thr_project_get(row->project, step));
    if (!thr_verb_takes_place(verb))
        return;
    g_autofree char *place = thr_place_member(step, thr_verbs[verb].key);
    gtk_widget_activate_action(GTK_WIDGET(row), "win.pick-place", "s", place);
}

static void on_pick(Line *line)
{
    pick_place(line->row, line->place);
}

static void on_remove(Line *line)
{
    if (line->row->stale)
        return;
    remember_open(line->row, -1);
    thr_project_begin(line->row->project, _("Remove Step"));
    thr_project_set(line->row->project, line->place, NULL);
    thr_project_end(line->row->project);
}

static void move(const Line *line, guint to)
{
    if (line->row->stale || to == line->index)
        return;
    remember_open(line->row, -1);
    g_clear_pointer(&line->row->shown, g_free);
    thr_steps_move(line->row->project, line->row->place, line->index, to);
}

/* Shows where the line would go. */
static void mark_drop(const Line *line, guint drop)
{
    guint index = 0;
    for (GtkWidget *box = gtk_widget_get_first_child(gtk_widget_get_parent(line->box)); box;
         box = gtk_widget_get_next_sibling(box), index++) {
        gtk_widget_remove_css_class(box, "drop-above");
        gtk_widget_remove_css_class(box, "drop-below");
        if (index == drop && drop != line->index)
            gtk_widget_add_css_class(box, drop < line->index ? "drop-above" : "drop-below");
    }
}

static void on_drag(GtkGestureDrag *drag, G_GNUC_UNUSED double dx, double dy, Line *line)
{
    const double slack = 6; /* pixels within which it is a click */
    GtkWidget *head = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(drag));
    if (fabs(dy) < slack && !gtk_widget_has_css_class(line->box, "dragged"))
        return;
    gtk_gesture_set_state(GTK_GESTURE(drag), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_add_css_class(line->box, "dragged");
    double y = 0;
    gtk_gesture_drag_get_start_point(drag, NULL, &y);
    line->drop = 0;
    GtkWidget *first = gtk_widget_get_first_child(gtk_widget_get_parent(line->box));
    for (GtkWidget *box = gtk_widget_get_next_sibling(first); box;
         box = gtk_widget_get_next_sibling(box)) {
        graphene_rect_t bounds;
        line->drop += gtk_widget_compute_bounds(box, head, &bounds) && y + dy >= bounds.origin.y;
    }
    mark_drop(line, line->drop);
}

static void on_drag_end(Line *line)
{
    if (!gtk_widget_has_css_class(line->box, "dragged") || !gtk_widget_get_parent(line->box))
        return;
    gtk_widget_remove_css_class(line->box, "dragged");
    mark_drop(line, line->index);
    move(line, line->drop);
}

static gboolean on_key(Line *line, guint key, G_GNUC_UNUSED guint code, GdkModifierType held)
{
    if (!(held & GDK_ALT_MASK) || (key != GDK_KEY_Up && key != GDK_KEY_Down))
        return FALSE;
    if (key == GDK_KEY_Up ? line->index == 0 : !gtk_widget_get_next_sibling(line->box))
        return TRUE;
    guint to = key == GDK_KEY_Up ? line->index - 1 : line->index + 1;
    g_object_set_data(G_OBJECT(line->row), FOCUSED_STEP, GUINT_TO_POINTER(to + 1));
    move(line, to);
    return TRUE;
}

static void add_button(GtkWidget *head, GtkWidget *button, void (*clicked)(Line *), Line *line)
{
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), line);
    gtk_box_append(GTK_BOX(head), button);
}

static GtkWidget *small_button_new(const char *icon, const char *label)
{
    GtkWidget *button = thr_styled(thr_icon_button_new(icon, label), "small");
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    return button;
}

static GtkWidget *head_new(Line *line)
{
    GtkWidget *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *grip = thr_styled(gtk_image_new_from_icon_name("list-drag-handle-symbolic"), "grip");
    gtk_widget_set_cursor_from_name(grip, "grab");
    gtk_box_append(GTK_BOX(head),
                   thr_labelled(grip, _("Drag into order, or press Alt+Up or Down")));
    GtkWidget *opener = g_object_new(GTK_TYPE_BUTTON, "child", line->words, "hexpand", TRUE, NULL);
    add_button(head, thr_styled(opener, "flat words"), toggle_form, line);
    if (g_object_get_data(G_OBJECT(line->row), FOCUSED_STEP) == GUINT_TO_POINTER(line->index + 1)) {
        g_object_set_data(G_OBJECT(line->row), FOCUSED_STEP, NULL);
        g_signal_connect(opener, "map", G_CALLBACK(gtk_widget_grab_focus), NULL);
    }
    if (thr_verb_takes_place(thr_step_verb(step_of(line))))
        add_button(head, small_button_new("find-location-symbolic", _("Pick in the Viewport")),
                   on_pick, line);
    add_button(head, small_button_new("window-close-symbolic", _("Remove")), on_remove, line);

    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    gtk_event_controller_set_propagation_phase(drag, GTK_PHASE_CAPTURE);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_drag), line);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), line);
    gtk_widget_add_controller(head, drag);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), line);
    gtk_widget_add_controller(head, keys);
    return head;
}

static GtkWidget *line_new(ThrRow *row, guint index)
{
    Line *line = g_new(Line, 1);
    *line = (Line){.row = row,
                   .index = index,
                   .place = thr_place_item(row->place, index),
                   .box = thr_styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), "step"),
                   .words = thr_paragraph_new("", NULL)};
    gtk_label_set_max_width_chars(GTK_LABEL(line->words), 1);
    g_object_set_data_full(G_OBJECT(line->box), "line", line, line_free);
    gtk_box_append(GTK_BOX(line->box), head_new(line));
    g_signal_connect_object(row->project, "changed", G_CALLBACK(show_words), line->box,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(row->project, "problems-changed", G_CALLBACK(show_words), line->box,
                            G_CONNECT_SWAPPED);
    show_words(line->box);
    if (g_object_get_data(G_OBJECT(row), OPEN_STEP) == GUINT_TO_POINTER(index + 1))
        toggle_form(line);
    return line->box;
}

GtkWidget *thr_script_editor_new(ThrRow *row)
{
    g_autoptr(cJSON) steps = thr_row_value(row);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    for (int i = 0; i < cJSON_GetArraySize(steps); i++)
        gtk_box_append(GTK_BOX(box), line_new(row, i));
    return box;
}

/* A step with a place goes straight to picking it, and any other opens. */
static void add_step(ThrRow *row, const char *label)
{
    ThrVerb verb = 0;
    while (!g_str_equal(_(thr_verb_field(verb)->label), label))
        verb++;
    cJSON *step = thr_step_new(row->project, row->place, verb);
    if (!step) {
        thr_toast(GTK_WIDGET(row), _("The scene has nothing for “%s” yet"), label);
        return;
    }
    row->expanded = TRUE;
    guint index = thr_steps_add(row->project, row->place, step);
    remember_open(row, thr_verb_takes_place(verb) ? -1 : (int)index);
    g_clear_pointer(&row->shown, g_free);
    g_autofree char *place = thr_place_item(row->place, index);
    pick_place(row, place);
}

GtkWidget *thr_script_adder_new(ThrRow *row)
{
    GtkWidget *button = thr_picker_new(row, add_step);
    gtk_menu_button_set_icon_name(GTK_MENU_BUTTON(button), "list-add-symbolic");
    return thr_labelled(button, _("Add a Step"));
}
