#include "app/editor/form/row.h"

#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"

#define LABEL_WIDTH 96
#define PLACES_HOLD "form-places-hold"

G_DEFINE_FINAL_TYPE(ThrRow, thr_row, GTK_TYPE_BOX)

static void dispose(GObject *object)
{
    ThrRow *row = THR_ROW(object);
    row->stale = TRUE;
    g_clear_handle_id(&row->refresh, g_source_remove);
    G_OBJECT_CLASS(thr_row_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    ThrRow *row = THR_ROW(object);
    g_object_unref(row->project);
    g_strfreev(row->owners);
    g_free(row->place);
    g_free(row->shown);
    G_OBJECT_CLASS(thr_row_parent_class)->finalize(object);
}

static void thr_row_class_init(ThrRowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void thr_row_init(ThrRow *row)
{
    gtk_box_set_spacing(GTK_BOX(row), 6);
}

ThrRow *thr_row_of(gpointer widget)
{
    return (ThrRow *)gtk_widget_get_ancestor(widget, THR_TYPE_ROW);
}

static const cJSON *given_value(ThrRow *row)
{
    if (thr_place_is_agent(row->owners[0], NULL, NULL))
        return thr_items_agent_edit(row->project, row->owners[0], row->field->key);
    return thr_project_get(row->project, row->place);
}

static gboolean holds_names(const ThrField *field)
{
    return field->type == THR_FIELD_NAMES || field->type == THR_FIELD_REFERENCES ||
           field->type == THR_FIELD_TARGETS;
}

static gboolean is_section(const ThrField *field)
{
    return field->type == THR_FIELD_RECORD || field->type == THR_FIELD_LIST ||
           field->type == THR_FIELD_LINE || field->type == THR_FIELD_OUTLINE;
}

static cJSON *speed_in_full(ThrRow *row)
{
    cJSON *speed = cJSON_CreateObject();
    for (guint i = 0; i < row->field->record->field_count; i++) {
        const char *key = row->field->record->fields[i].key;
        g_autofree char *place = thr_place_member(row->place, key);
        const cJSON *given = thr_project_get(row->project, place);
        cJSON_AddItemToObject(speed, key, given ? cJSON_Duplicate(given, 1) : cJSON_CreateNull());
    }
    return speed;
}

cJSON *thr_row_value(ThrRow *row)
{
    const ThrField *field = row->field;
    const cJSON *given = given_value(row);
    if (field->type == THR_FIELD_SPEED)
        return speed_in_full(row);
    if (field->type == THR_FIELD_WEIGHTS && !cJSON_IsObject(given))
        return cJSON_CreateObject();
    cJSON *value = cJSON_Duplicate(given, TRUE);
    gboolean is_point = cJSON_IsArray(value) && cJSON_IsNumber(value->child);
    gboolean alone = !cJSON_IsArray(value) || (field->type == THR_FIELD_TARGETS && is_point);
    if ((holds_names(field) || field->type == THR_FIELD_LIST) && alone) {
        cJSON *list = cJSON_CreateArray();
        cJSON_AddItemToArray(list, value);
        return list;
    }
    return value;
}

/* What the editor depends on. The rows within a section look after themselves. */
static char *describe(ThrRow *row)
{
    const cJSON *given = given_value(row);
    if (row->field->type == THR_FIELD_RECORD)
        return g_strdup("");
    if (row->field->type == THR_FIELD_LIST || (is_section(row->field) && !row->expanded))
        return g_strdup_printf("%d", cJSON_IsString(given) ? 1 : cJSON_GetArraySize(given));
    g_autofree char *value = given ? thr_json_print_line(given) : g_strdup("");
    if (row->field->type != THR_FIELD_REFERENCE)
        return g_steal_pointer(&value);
    g_auto(GStrv) names = thr_row_offers(row);
    g_autofree char *offers = g_strjoinv("\n", names);
    return g_strconcat(value, "\n", offers, NULL);
}

/* As a person would write it: one goal without brackets, and nothing for an empty list. */
static cJSON *tidy(const ThrField *field, cJSON *value)
{
    gboolean is_collection =
        holds_names(field) || field->type == THR_FIELD_WEIGHTS || field->type == THR_FIELD_SPEED;
    if (!value || !is_collection)
        return value;
    g_autoptr(cJSON) whole = value;
    for (cJSON *item = whole->child, *next = NULL; item; item = next) {
        next = item->next;
        if (cJSON_IsNull(item))
            cJSON_Delete(cJSON_DetachItemViaPointer(whole, item));
    }
    if (!whole->child)
        return NULL;
    gboolean may_stand_alone = holds_names(field) && field->type != THR_FIELD_NAMES;
    return cJSON_Duplicate(may_stand_alone && !whole->child->next ? whole->child : whole, TRUE);
}

static void refresh(gpointer data);

void thr_row_begin(ThrRow *row)
{
    g_autofree char *label = g_strdup_printf(_("Change %s"), _(row->field->label));
    thr_project_begin(row->project, label);
}

/* Only an edit of a list gives places other meanings. After any other, the rest of the form may go
 * on writing at once, as it must when keys come faster than frames. */
void thr_row_end(ThrRow *row)
{
    GObject *project = G_OBJECT(row->project);
    g_object_set_data(project, PLACES_HOLD, row->field->type == THR_FIELD_LIST ? NULL : row);
    thr_project_end(row->project);
    if (thr_project_is_editing(row->project))
        thr_project_show(row->project);
    g_object_set_data(project, PLACES_HOLD, NULL);
    thr_soon(&row->refresh, refresh, row);
}

void thr_row_put(ThrRow *row, cJSON *value, gboolean rebuild)
{
    g_autoptr(cJSON) written = tidy(row->field, value);
    if (row->stale)
        return;
    thr_row_begin(row);
    for (char **owner = row->owners; *owner; owner++) {
        g_autofree char *place = thr_place_member(*owner, row->field->key);
        if (thr_place_is_agent(*owner, NULL, NULL))
            thr_items_edit_agent(row->project, *owner, row->field->key,
                                 cJSON_Duplicate(written, 1));
        else
            thr_project_set(row->project, place, cJSON_Duplicate(written, TRUE));
    }
    g_free(row->shown);
    row->shown = rebuild ? NULL : describe(row);
    thr_row_end(row);
}

cJSON *thr_part_find(cJSON *value, ThrPart part)
{
    cJSON *outer = part.outer < 0 ? value : cJSON_GetArrayItem(value, part.outer);
    return part.inner < 0 ? outer : cJSON_GetArrayItem(outer, part.inner);
}

/* What a value that is not given starts from, when one part of it is typed. */
static cJSON *starting_value(ThrRow *row)
{
    if (row->field->type == THR_FIELD_POINT)
        return thr_offers_point(row->project, row->place);
    if (row->field->type == THR_FIELD_SPEED && row->field->fallback)
        return cJSON_Parse(row->field->fallback);
    if (row->field->type == THR_FIELD_SPEED)
        return thr_row_value(row);
    return cJSON_CreateDoubleArray((double[3]){0}, row->field->type == THR_FIELD_POINT_3D ? 3 : 2);
}

void thr_row_put_part(ThrRow *row, ThrPart part, cJSON *value)
{
    if (part.outer < 0 && (part.inner < 0 || !value)) {
        thr_row_put(row, value, part.inner >= 0);
        return;
    }
    gboolean given = given_value(row) != NULL;
    cJSON *whole = given ? thr_row_value(row) : starting_value(row);
    if (!thr_part_find(whole, part)) {
        cJSON_Delete(whole);
        whole = starting_value(row);
    }
    thr_place_set(thr_part_find(whole, part), "", value ? value : cJSON_CreateNull());
    thr_row_put(row, whole, !given || !value);
}

static char *offer_key(const ThrField *field)
{
    return g_strdup_printf("offers-%p", (const void *)field);
}

void thr_form_offer(GtkWidget *widget, const char *place, GStrv names)
{
    g_autofree char *key = offer_key(thr_place_field(place));
    g_object_set_data_full(G_OBJECT(widget), key, names, (GDestroyNotify)g_strfreev);
}

GStrv thr_row_offers(ThrRow *row)
{
    g_autofree char *key = offer_key(row->field);
    for (GtkWidget *outer = GTK_WIDGET(row); outer; outer = gtk_widget_get_parent(outer)) {
        if (g_object_get_data(G_OBJECT(outer), key))
            return g_strdupv(g_object_get_data(G_OBJECT(outer), key));
    }
    return thr_offers_names(row->project, row->field);
}

static char *help_of(const ThrField *field)
{
    GString *help = g_string_new(_(field->help));
    if (field->most > field->least) {
        g_autofree char *least = g_strdup_printf("%.10g", field->least);
        g_autofree char *number = g_strdup_printf("%.10g", field->most);
        g_autofree char *most = g_strjoin(" ", number, field->unit, NULL);
        g_string_append_c(help, '\n');
        g_string_append_printf(help, _("From %s to %s."), least, most);
    }
    return g_string_free(help, FALSE);
}

GtkWidget *thr_row_label_new(ThrRow *row)
{
    GtkWidget *label = thr_styled(thr_paragraph_new(_(row->field->label), NULL), "field-name");
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_widget_set_size_request(label, LABEL_WIDTH, -1);
    gtk_widget_set_valign(label, GTK_ALIGN_START);
    return label;
}

static void build(ThrRow *row)
{
    if (is_section(row->field)) {
        gtk_box_append(GTK_BOX(row), thr_section_new(row));
        return;
    }
    GtkWidget *label = thr_row_label_new(row);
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
    for (guint i = 0; !is_section(row->field) && i < thr_report_count(problems); i++) {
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
    g_autofree char *description = describe(row);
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
    row->stale |= !g_object_get_data(G_OBJECT(row->project), PLACES_HOLD);
    thr_soon(&row->refresh, refresh, row);
}

static GtkWidget *row_new(ThrProject *project, const char *const *owners, const ThrField *field)
{
    ThrRow *row = g_object_new(THR_TYPE_ROW, NULL);
    row->project = g_object_ref(project);
    row->owners = g_strdupv((char **)owners);
    row->field = field;
    row->place = thr_place_member(owners[0], field->key);
    row->expanded = field->type == THR_FIELD_LIST || g_str_equal(row->place, "simulation");
    refresh(row);
    g_signal_connect_object(project, "changed", G_CALLBACK(on_changed), row, G_CONNECT_SWAPPED);
    g_signal_connect_object(project, "problems-changed", G_CALLBACK(mark_problems), row,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(row);
}

static gboolean belongs(const ThrField *field, const char *const *owners)
{
    if (thr_place_is_agent(owners[0], NULL, NULL))
        return !(field->flags & THR_FIELD_REQUIRED);
    /* The rest of the scene has its own lines in the outliner. */
    if (!*owners[0])
        return is_section(field) ? g_str_equal(field->key, "simulation")
                                 : !g_str_equal(field->key, "throng");
    gboolean is_own = is_section(field) || g_str_equal(field->key, "name") ||
                      field->type == THR_FIELD_POINT || field->type == THR_FIELD_POINT_3D;
    return !owners[1] || !is_own;
}

GtkWidget *thr_form_new(ThrProject *project, const char *const *owners)
{
    gboolean of_agents = thr_place_is_agent(owners[0], NULL, NULL);
    const ThrRecord *record = thr_place_record(of_agents ? "edits[0]" : owners[0]);
    GtkWidget *form = thr_styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4), "form");
    for (int sections = 0; sections < 2; sections++) {
        for (guint i = 0; record && i < record->field_count; i++) {
            const ThrField *field = &record->fields[i];
            if (is_section(field) == sections && belongs(field, owners))
                gtk_box_append(GTK_BOX(form), row_new(project, owners, field));
        }
    }
    return form;
}
