/* The editors of fields that hold one value. */
#include "app/editor/form/row.h"

#include "app/editor/model/file-names.h"
#include "app/editor/model/offers.h"
#include "app/editor/model/references.h"
#include "app/editor/model/steps.h"

static char *choice_label(const ThrField *field, guint index)
{
    if (field->choice_labels)
        return g_strdup(_(field->choice_labels[index]));
    const char *choice = field->choices[index];
    static const char *const labels[][2] = {
        {"off", N_("Off")},         {"auto", N_("Automatic")},
        {"left", N_("Left")},       {"right", N_("Right")},
        {"gather", N_("Gather")},   {"flee", N_("Flee")},
        {"nearest", N_("Nearest")}, {"scatter", N_("Scatter")},
        {"leave", N_("Leave")},     {"stay", N_("Stay")},
        {"rows", N_("Rows")},       {"roadmap", N_("Roadmap")},
        {"field", N_("Field")},     {"continuum", N_("Continuum")},
        {"push", N_("Push")},       {"social", N_("Social force")},
        {"avoid", N_("Avoid")},     {"disperse", N_("Disperse")},
        {"orca", "ORCA"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++) {
        if (g_str_equal(labels[i][0], choice))
            return g_strdup(_(labels[i][1]));
    }
    char *label = g_strdelimit(g_strdup(choice), "_", ' ');
    label[0] = g_ascii_toupper(label[0]);
    return label;
}

/* The value, or else the default. */
static cJSON *value_in_force(ThrRow *row)
{
    cJSON *value = thr_row_value(row);
    return value ? value : cJSON_Parse(row->field->fallback);
}

/* A value that equals the default is removed from the file. */
static void put_unless_default(ThrRow *row, cJSON *value)
{
    g_autoptr(cJSON) fallback = cJSON_Parse(row->field->fallback);
    if (cJSON_Compare(value, fallback, TRUE))
        g_clear_pointer(&value, cJSON_Delete);
    thr_row_put(row, value, FALSE);
}

static void on_switched(GtkSwitch *toggle)
{
    put_unless_default(thr_row_of(toggle), cJSON_CreateBool(gtk_switch_get_active(toggle)));
}

static GtkWidget *switch_new(ThrRow *row)
{
    g_autoptr(cJSON) value = value_in_force(row);
    gboolean on = cJSON_IsTrue(value) ||
                  (cJSON_IsString(value) && !g_ascii_strcasecmp(value->valuestring, "true"));
    GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "active", on, "halign", GTK_ALIGN_START,
                                     "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect(toggle, "notify::active", G_CALLBACK(on_switched), NULL);
    return toggle;
}

static void set_up_line(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *line)
{
    GtkWidget *label = thr_label_new("", NULL);
    GtkExpression *item = gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item");
    gtk_expression_bind(gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, item, "string"), label,
                        "label", line);
    gtk_list_item_set_child(line, label);
}

/* Takes ownership of `labels`, and stays narrow however long they are. */
static GtkWidget *drop_down_new(GtkStringList *labels, guint selected, GCallback changed)
{
    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_line), NULL);
    gtk_drop_down_set_list_factory(GTK_DROP_DOWN(drop_down),
                                   gtk_drop_down_get_factory(GTK_DROP_DOWN(drop_down)));
    gtk_drop_down_set_factory(GTK_DROP_DOWN(drop_down), factory);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(drop_down), selected);
    g_signal_connect(drop_down, "notify::selected", changed, NULL);
    return drop_down;
}

static void on_choice(GtkDropDown *drop_down)
{
    ThrRow *row = thr_row_of(drop_down);
    guint selected = gtk_drop_down_get_selected(drop_down);
    if (row && selected != GTK_INVALID_LIST_POSITION)
        put_unless_default(row, cJSON_CreateString(row->field->choices[selected]));
}

static GtkWidget *choice_new(ThrRow *row)
{
    g_autoptr(cJSON) value = value_in_force(row);
    const char *current = cJSON_IsString(value) ? value->valuestring : "off";
    GtkStringList *labels = gtk_string_list_new(NULL);
    guint selected = 0;
    for (guint i = 0; row->field->choices[i]; i++) {
        gtk_string_list_take(labels, choice_label(row->field, i));
        if (g_ascii_strcasecmp(row->field->choices[i], current) == 0)
            selected = i;
    }
    return drop_down_new(labels, selected, G_CALLBACK(on_choice));
}

static void on_reference(GtkDropDown *drop_down)
{
    ThrRow *row = thr_row_of(drop_down);
    GtkStringObject *item = gtk_drop_down_get_selected_item(drop_down);
    if (!row || !item)
        return;
    gboolean none = gtk_drop_down_get_selected(drop_down) == 0;
    thr_row_put(row, none ? NULL : cJSON_CreateString(gtk_string_object_get_string(item)), FALSE);
}

static GtkWidget *reference_new(ThrRow *row)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    g_autofree char *current = thr_name_from_json(value);
    g_auto(GStrv) names = thr_row_offers(row);
    GtkStringList *labels = gtk_string_list_new((const char *[]){_("None"), NULL});
    gtk_string_list_splice(labels, 1, 0, (const char *const *)names);
    guint position = 0;
    while (current && names[position] && !g_str_equal(names[position], current))
        position++;
    if (current && !names[position])
        gtk_string_list_append(labels, current);
    return drop_down_new(labels, current ? position + 1 : 0, G_CALLBACK(on_reference));
}

static void on_text_picked(ThrRow *row, const char *name)
{
    thr_row_put(row, cJSON_CreateString(name), TRUE);
}

static void on_file_chosen(GtkWidget *widget, char **paths)
{
    ThrRow *row = THR_ROW(widget);
    if (paths) {
        g_autofree char *name = thr_file_name_for(thr_project_file(row->project), paths[0]);
        on_text_picked(row, name);
    }
}

static GtkWidget *text_new(ThrRow *row)
{
    GtkWidget *entry = thr_text_entry_new(row);
    g_auto(GStrv) offers = thr_row_offers(row);
    gboolean is_file = row->field->type == THR_FIELD_FILE;
    if (!is_file && !offers[0] && !g_str_has_suffix(row->owners[0], ".bones"))
        return entry;
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(row->field->label), -1);
    GtkWidget *box = thr_box_new(GTK_ORIENTATION_HORIZONTAL, 0, entry, NULL);
    if (!is_file || offers[0])
        gtk_box_append(GTK_BOX(box), thr_picker_new(row, on_text_picked));
    if (is_file)
        gtk_box_append(GTK_BOX(box), thr_file_button_new(on_file_chosen));
    return thr_styled(box, "linked");
}

static GtkWidget *speed_new(ThrRow *row)
{
    gboolean given = thr_project_get(row->project, row->place) != NULL;
    g_autoptr(cJSON) usual = cJSON_Parse(row->field->fallback);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    for (int i = 0; i < (int)row->field->record->field_count; i++) {
        const ThrField *part = &row->field->record->fields[i];
        g_autoptr(cJSON) own = cJSON_Parse(part->fallback);
        const cJSON *fallback = given ? own : cJSON_GetObjectItemCaseSensitive(usual, part->key);
        GtkWidget *entry = thr_number_entry_new(row, (ThrValuePart){i, -1}, part, fallback);
        if (i > 0) {
            gtk_box_append(GTK_BOX(box), gtk_label_new("±"));
            gtk_widget_set_tooltip_text(entry, _(part->help));
        }
        gtk_box_append(GTK_BOX(box), entry);
    }
    return box;
}

static void on_subject_picked(ThrRow *row, const char *name)
{
    thr_row_put(row, name ? cJSON_CreateString(name) : thr_offers_point(row->project, row->place),
                TRUE);
}

static GtkWidget *with_picker(ThrRow *row, GtkWidget *editor)
{
    gtk_widget_set_hexpand(editor, TRUE);
    return thr_box_new(GTK_ORIENTATION_HORIZONTAL, 2, editor,
                       thr_styled(thr_picker_new(row, on_subject_picked), "flat small"), NULL);
}

static GtkWidget *subject_new(ThrRow *row)
{
    const cJSON *value = thr_project_get(row->project, row->place);
    return cJSON_IsArray(value) ? with_picker(row, thr_point_entries_new(row, -1, 3))
                                : reference_new(row);
}

static void on_wait_for_time(GtkWidget *button)
{
    thr_row_put(thr_row_of(button), cJSON_CreateNumber(THR_NEW_WAIT), TRUE);
}

static GtkWidget *wait_new(ThrRow *row)
{
    const cJSON *value = thr_project_get(row->project, row->place);
    if (!cJSON_IsString(value))
        return with_picker(row, speed_new(row));
    g_autofree char *name = thr_name_from_json(value);
    GtkWidget *label = thr_label_new(name, NULL);
    GtkWidget *button = thr_icon_button_new("window-close-symbolic", _("Wait for a Time"));
    g_signal_connect(button, "clicked", G_CALLBACK(on_wait_for_time), NULL);
    gtk_widget_set_hexpand(label, TRUE);
    GtkWidget *chip =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 2, label, thr_styled(button, "small"), NULL);
    return with_picker(row, thr_styled(chip, "chip"));
}

static GtkWidget *numbers_new(ThrRow *row, int count)
{
    g_autoptr(cJSON) usual = cJSON_Parse(row->field->fallback);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    for (int i = 0; i < count; i++)
        gtk_box_append(GTK_BOX(box), thr_number_entry_new(row, (ThrValuePart){-1, i}, row->field,
                                                          cJSON_GetArrayItem(usual, i)));
    return box;
}

GtkWidget *thr_value_editor_new(ThrRow *row)
{
    switch (row->field->type) {
    case THR_FIELD_BOOLEAN:
        return switch_new(row);
    case THR_FIELD_INTEGER:
    case THR_FIELD_NUMBER:
    case THR_FIELD_DOUBLE: {
        g_autoptr(cJSON) fallback = cJSON_Parse(row->field->fallback);
        return thr_number_entry_new(row, THR_WHOLE_VALUE, row->field, fallback);
    }
    case THR_FIELD_TEXT:
    case THR_FIELD_FILE:
        return text_new(row);
    case THR_FIELD_CHOICE:
        return choice_new(row);
    case THR_FIELD_OFFSET:
        return thr_point_entries_new(row, -1, 2);
    case THR_FIELD_POINT:
    case THR_FIELD_POINT_3D:
        return thr_point_entries_new(row, -1, 3);
    case THR_FIELD_REFERENCE:
        return reference_new(row);
    case THR_FIELD_AMOUNT:
        return speed_new(row);
    case THR_FIELD_WAIT:
        return wait_new(row);
    case THR_FIELD_SUBJECT:
        return subject_new(row);
    case THR_FIELD_SPANS:
        return thr_spans_editor_new(row);
    case THR_FIELD_SIZE:
        return numbers_new(row, 3);
    case THR_FIELD_RANGE:
        return numbers_new(row, 2);
    default:
        return NULL;
    }
}
