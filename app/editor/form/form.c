/* Builds the rows of a form, and rebuilds each when the document changes under it. */
#include "app/editor/form/row.h"

#include "app/editor/model/steps.h"

#define LABEL_WIDTH 96 /* pixels */

static char *help_of(const ThrField *field)
{
    GString *help = g_string_new(_(field->help));
    if (field->max > field->min) {
        g_autofree char *min = g_strdup_printf("%.10g", field->min);
        g_autofree char *number = g_strdup_printf("%.10g", field->max);
        g_autofree char *max = g_strjoin(" ", number, field->unit, NULL);
        g_string_append_c(help, '\n');
        g_string_append_printf(help, _("From %s to %s."), min, max);
    }
    if (g_strcmp0(field->unit, "s") == 0)
        g_string_append_printf(help, "\n%s", _("For frames, type such as 48f."));
    return g_string_free(help, FALSE);
}

static GtkWidget *label_new(ThrRow *row)
{
    GtkWidget *label = thr_styled(thr_paragraph_new(_(row->field->label), NULL), "field-name");
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_widget_set_size_request(label, LABEL_WIDTH, -1);
    gtk_widget_set_valign(label, GTK_ALIGN_START);
    return label;
}

static void build(ThrRow *row)
{
    if (thr_field_is_section(row->field)) {
        gtk_box_append(GTK_BOX(row), thr_section_new(row));
        if (thr_field_is_script(row->field))
            gtk_widget_add_css_class(GTK_WIDGET(row), "script");
        return;
    }
    GtkWidget *label = label_new(row);
    GtkWidget *editor = thr_value_editor_new(row);
    if (!editor)
        editor = thr_names_editor_new(row);
    gtk_widget_set_hexpand(editor, TRUE);
    gtk_box_append(GTK_BOX(row), label);
    gtk_box_append(GTK_BOX(row), editor);
    thr_number_entry_drag_by(editor, label);
    g_autofree char *help = help_of(row->field);
    gtk_widget_set_tooltip_text(GTK_WIDGET(row), help);
    gtk_accessible_update_property(GTK_ACCESSIBLE(editor), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(row->field->label), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, help,
                                   -1);
}

static void mark_problems(ThrRow *row)
{
    ThrReport *problems = thr_project_problems(row->project);
    gtk_widget_remove_css_class(GTK_WIDGET(row), "at-fault");
    for (guint i = 0; !thr_field_is_section(row->field) && i < thr_report_count(problems); i++) {
        const ThrReportEntry *entry = thr_report_get(problems, i);
        if (entry->severity != THR_NOTE && thr_place_within(entry->place, row->place))
            gtk_widget_add_css_class(GTK_WIDGET(row), "at-fault");
    }
}

static void gather_entries(GtkWidget *widget, GPtrArray *entries)
{
    if (GTK_IS_TEXT(widget))
        g_ptr_array_add(entries, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !GTK_IS_POPOVER(widget);
         child = gtk_widget_get_next_sibling(child))
        gather_entries(child, entries);
}

void thr_form_focus(GtkWidget *form)
{
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    gather_entries(form, entries);
    if (entries->len > 0)
        gtk_widget_grab_focus(entries->pdata[0]);
}

/* The caret stays in the entry of the same number. Any other focus is dropped, or GTK would hand it
 * to a neighbour, which would then take the keys that are meant for the viewport. */
static void rebuild_editor(ThrRow *row)
{
    GtkWidget *widget = GTK_WIDGET(row);
    GtkRoot *root = gtk_widget_get_root(widget);
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    gather_entries(widget, entries);
    guint caret = G_MAXUINT;
    row->stale = TRUE;
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    g_ptr_array_find(entries, focus, &caret);
    if (focus && gtk_widget_is_ancestor(focus, widget))
        gtk_root_set_focus(root, NULL);
    thr_box_empty(widget);
    build(row);
    g_ptr_array_set_size(entries, 0);
    gather_entries(widget, entries);
    if (caret < entries->len)
        gtk_widget_grab_focus(entries->pdata[caret]);
}

static void refresh(gpointer data)
{
    ThrRow *row = data;
    g_autofree char *description = thr_row_signature(row);
    if (g_strcmp0(description, row->shown) != 0) {
        g_free(row->shown);
        row->shown = g_steal_pointer(&description);
        rebuild_editor(row);
    }
    row->stale = FALSE;
    mark_problems(row);
}

static void on_changed(ThrRow *row)
{
    row->stale |= !g_object_get_data(G_OBJECT(row->project), THR_PLACES_UNCHANGED);
    thr_idle_once(&row->refresh_source, row->refresh, row);
}

static GtkWidget *row_new(ThrProject *project, const char *const *owners, const ThrField *field)
{
    ThrRow *row = g_object_new(THR_TYPE_ROW, NULL);
    row->project = g_object_ref(project);
    row->owners = g_strdupv((char **)owners);
    row->field = field;
    row->refresh = refresh;
    row->place = thr_place_member(owners[0], field->key);
    row->expanded = field->type == THR_FIELD_LIST || g_str_equal(row->place, "simulation");
    refresh(row);
    g_signal_connect_object(project, "changed", G_CALLBACK(on_changed), row, G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "problems-changed", G_CALLBACK(mark_problems), row,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(row);
}

/* A seating shows the keys of its own kind, and any others that it has been given. */
static gboolean suits_seating(const cJSON *seating, const char *key)
{
    static const char *const shared[] = {"name", "height", "spacing", NULL};
    const char *kind = g_str_equal(key, "area") || g_str_equal(key, "seats") ? key : "front";
    gboolean has_kind = thr_place_find(seating, "front") || thr_place_find(seating, "area") ||
                        thr_place_find(seating, "seats");
    return !has_kind || g_strv_contains(shared, key) || thr_place_find(seating, kind) ||
           thr_place_find(seating, key);
}

static gboolean belongs(ThrProject *project, const ThrField *field, const char *const *owners)
{
    if (thr_field_is_script(thr_place_field(owners[0])))
        return thr_step_uses(thr_project_get(project, owners[0]), field);
    if (thr_place_within(owners[0], "seating") && thr_place_is_top_item(owners[0]) &&
        !suits_seating(thr_project_get(project, owners[0]), field->key))
        return FALSE;
    if (thr_place_is_agent(owners[0], NULL, NULL))
        return !(field->flags & THR_FIELD_REQUIRED);
    /* The rest of the scene has its own lines in the outliner. */
    if (!*owners[0])
        return thr_field_is_section(field) ? g_str_equal(field->key, "simulation")
                                           : !g_str_equal(field->key, "throng");
    gboolean is_own = thr_field_is_section(field) || g_str_equal(field->key, "name") ||
                      field->type == THR_FIELD_POINT || field->type == THR_FIELD_POINT_3D;
    return !owners[1] || !is_own;
}

/* Rows are sorted by this. What a group or a cue does comes straight after its name. */
static int rank_of(const ThrRecord *record, const ThrField *field)
{
    if (thr_record_field(record, "name") &&
        (thr_field_is_script(field) || g_str_equal(field->key, "name")))
        return 0;
    return thr_field_is_section(field) ? 2 : 1;
}

GtkWidget *thr_form_new(ThrProject *project, const char *const *owners)
{
    gboolean of_agents = thr_place_is_agent(owners[0], NULL, NULL);
    const ThrRecord *record = thr_place_record(of_agents ? "edits[0]" : owners[0]);
    GtkWidget *form = thr_styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4), "form");
    for (int rank = 0; rank <= 2; rank++) {
        for (guint i = 0; record && i < record->field_count; i++) {
            const ThrField *field = &record->fields[i];
            if (rank_of(record, field) == rank && belongs(project, field, owners))
                gtk_box_append(GTK_BOX(form), row_new(project, owners, field));
        }
    }
    return form;
}
