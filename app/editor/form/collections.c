/* The editors of fields that hold many things: names, goals, weights, points, records and lists. */
#include "app/editor/form/row.h"

#include "app/editor/model/file-names.h"
#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "app/editor/model/references.h"
#include "app/editor/model/steps.h"

/* Longer lists are cut off here; their items are edited in the viewport. */
#define MAX_SHOWN 40
/* In a list no longer than this, the items start open. */
#define MAX_EXPANDED 2
#define NEW_SPAN 5     /* seconds that a new span lasts, and that it lies after the last */
#define NEW_WEIGHT 0.5 /* of a tag that has just been added */

static void on_remove(GtkWidget *button, gpointer position)
{
    ThrRow *row = thr_row_of(button);
    cJSON *value = thr_row_value(row);
    cJSON_DeleteItemFromArray(value, GPOINTER_TO_INT(position));
    if (cJSON_GetArraySize(value) == 0)
        g_clear_pointer(&value, cJSON_Delete);
    thr_row_put(row, value, TRUE);
}

static GtkWidget *removable_line(GtkWidget *content, int position)
{
    GtkWidget *button = thr_icon_button_new("window-close-symbolic", _("Remove"));
    g_signal_connect(button, "clicked", G_CALLBACK(on_remove), GINT_TO_POINTER(position));
    gtk_widget_set_hexpand(content, TRUE);
    return thr_box_new(GTK_ORIENTATION_HORIZONTAL, 2, content, thr_styled(button, "small"), NULL);
}

static void on_name_picked(ThrRow *row, const char *name)
{
    cJSON *value = thr_row_value(row);
    if (row->field->type == THR_FIELD_PALETTE) {
        g_auto(GStrv) colours = thr_colour_offers();
        if (!cJSON_GetObjectItemCaseSensitive(value, name))
            cJSON_AddItemToArray(cJSON_AddArrayToObject(value, name),
                                 cJSON_CreateString(colours[0]));
    } else if (row->field->type != THR_FIELD_WEIGHTS)
        cJSON_AddItemToArray(value, name ? cJSON_CreateString(name)
                                         : thr_offers_point(row->project, row->place));
    else if (!cJSON_GetObjectItemCaseSensitive(value, name))
        cJSON_AddNumberToObject(value, name, NEW_WEIGHT);
    thr_row_put(row, value, TRUE);
}

static GtkWidget *name_line(ThrRow *row, const cJSON *item, int position)
{
    if (row->field->type == THR_FIELD_WEIGHTS) {
        g_autofree char *tag = g_utf8_make_valid(item->string, -1);
        GtkWidget *label = thr_label_new(tag, NULL);
        GtkWidget *weight =
            thr_number_entry_new(row, (ThrValuePart){position, -1}, row->field, NULL);
        gtk_widget_set_hexpand(label, TRUE);
        g_object_set(weight, "hexpand", FALSE, "width-request", 56, NULL);
        return removable_line(thr_box_new(GTK_ORIENTATION_HORIZONTAL, 4, label, weight, NULL),
                              position);
    }
    if (row->field->type == THR_FIELD_PALETTE)
        return removable_line(thr_material_colours_new(item), position);
    if (cJSON_IsArray(item))
        return removable_line(thr_point_entries_new(row, position, 3), position);
    g_autofree char *name = thr_name_from_json(item);
    return thr_styled(removable_line(thr_name_label_new(row->field, name), position), "chip");
}

static GtkWidget *add_label_new(void)
{
    return g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", "list-add-symbolic", "label",
                        _("Add"), NULL);
}

GtkWidget *thr_names_editor_new(ThrRow *row)
{
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    int position = 0;
    for (const cJSON *item = value->child; item; item = item->next, position++)
        gtk_box_append(GTK_BOX(box), name_line(row, item, position));
    GtkWidget *picker = thr_styled(thr_picker_new(row, on_name_picked), "flat adder");
    gtk_menu_button_set_child(GTK_MENU_BUTTON(picker), add_label_new());
    gtk_widget_set_halign(picker, GTK_ALIGN_START);
    gtk_box_append(GTK_BOX(box), picker);
    return box;
}

static void on_add_span(GtkWidget *button)
{
    ThrRow *row = thr_row_of(button);
    cJSON *spans = thr_row_value(row);
    if (!cJSON_IsArray(spans)) {
        cJSON_Delete(spans);
        spans = cJSON_CreateArray();
    }
    double last = 0;
    thr_point_from_json(cJSON_GetArrayItem(spans, cJSON_GetArraySize(spans) - 1), &(double){0},
                        &last);
    cJSON_AddItemToArray(spans, thr_point_to_json(last + NEW_SPAN, last + 2 * NEW_SPAN));
    thr_row_put(row, spans, TRUE);
}

GtkWidget *thr_spans_editor_new(ThrRow *row)
{
    g_autoptr(cJSON) spans = thr_row_value(row);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    for (int i = 0; i < cJSON_GetArraySize(spans); i++) {
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
        for (int end = 0; end < 2; end++)
            gtk_box_append(GTK_BOX(line),
                           thr_number_entry_new(row, (ThrValuePart){i, end}, row->field, NULL));
        gtk_box_append(GTK_BOX(box), removable_line(line, i));
    }
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", add_label_new(), "halign", GTK_ALIGN_START, NULL);
    g_signal_connect(button, "clicked", G_CALLBACK(on_add_span), NULL);
    gtk_box_append(GTK_BOX(box), thr_styled(button, "flat adder"));
    return box;
}

static GtkWidget *form_of(ThrRow *row, const char *place)
{
    return thr_form_new(row->project, (const char *const[]){place, NULL});
}

static void on_item_expanded(GtkExpander *expander, G_GNUC_UNUSED GParamSpec *property, ThrRow *row)
{
    if (gtk_expander_get_expanded(expander) && !gtk_expander_get_child(expander))
        gtk_expander_set_child(expander, form_of(row, g_object_get_data(G_OBJECT(expander), "at")));
}

/* A button beside the title of an expander, outside it so that a click does not open that. */
static GtkWidget *with_corner_button(GtkWidget *expander, GtkWidget *button)
{
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", expander, "hexpand", TRUE, NULL);
    g_object_set(button, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), thr_styled(button, "flat small"));
    return overlay;
}

static GtkWidget *list_item(ThrRow *row, const cJSON *item, int position, gboolean open)
{
    char *place = thr_place_item(row->place, position);
    const ThrField *shorthand = thr_record_flagged(row->field->record, THR_FIELD_SHORTHAND);
    const char *file = cJSON_GetStringValue(
        cJSON_IsString(item) ? item : thr_place_find(item, shorthand ? shorthand->key : "file"));
    g_autofree char *title = file && !thr_place_find(item, "name")
                                 ? g_filename_display_basename(file)
                                 : thr_items_title(row->project, place);
    GtkWidget *expander = gtk_expander_new(NULL);
    gtk_expander_set_label_widget(GTK_EXPANDER(expander), thr_label_new(title, "item-title"));
    g_object_set_data_full(G_OBJECT(expander), "at", place, g_free);
    g_signal_connect(expander, "notify::expanded", G_CALLBACK(on_item_expanded), row);
    gtk_expander_set_expanded(GTK_EXPANDER(expander), open && !file);
    GtkWidget *button = thr_icon_button_new("user-trash-symbolic", _("Remove"));
    g_signal_connect(button, "clicked", G_CALLBACK(on_remove), GINT_TO_POINTER(position));
    return thr_styled(with_corner_button(expander, button), "list-item");
}

static GtkWidget *section_body(ThrRow *row)
{
    if (row->field->type == THR_FIELD_RECORD)
        return form_of(row, row->place);
    if (thr_field_is_script(row->field))
        return thr_script_editor_new(row);
    g_autoptr(cJSON) value = thr_row_value(row);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    int count = cJSON_GetArraySize(value);
    int min_points = row->field->type == THR_FIELD_OUTLINE ? 3 : 2;
    for (int i = 0; i < MIN(count, MAX_SHOWN); i++) {
        GtkWidget *line = NULL;
        if (row->field->type == THR_FIELD_LIST)
            line = list_item(row, cJSON_GetArrayItem(value, i), i, count <= MAX_EXPANDED);
        else
            line = thr_point_entries_new(row, i, 3);
        gboolean removable = row->field->type != THR_FIELD_LIST && count > min_points;
        gtk_box_append(GTK_BOX(box), removable ? removable_line(line, i) : line);
    }
    if (count > MAX_SHOWN) {
        g_autofree char *rest = g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "And %d more", "And %d more", count - MAX_SHOWN),
            count - MAX_SHOWN);
        gtk_box_append(GTK_BOX(box), thr_label_new(rest, "dim-label"));
    }
    return box;
}

static void on_section_expanded(GtkExpander *expander, G_GNUC_UNUSED GParamSpec *property,
                                ThrRow *row)
{
    row->expanded = gtk_expander_get_expanded(expander);
    gtk_expander_set_child(expander, row->expanded ? section_body(row) : NULL);
}

static void on_add_item(GtkWidget *button)
{
    ThrRow *row = thr_row_of(button);
    cJSON *value = thr_row_value(row);
    cJSON_AddItemToArray(value, thr_offers_item(row->project, row->place));
    row->expanded = TRUE;
    thr_row_put(row, value, TRUE);
}

static void on_item_picked(ThrRow *row, const char *name)
{
    row->expanded = TRUE;
    on_name_picked(row, name);
}

static void on_files_chosen(GtkWidget *widget, char **paths)
{
    ThrRow *row = THR_ROW(widget);
    cJSON *value = thr_row_value(row);
    for (char **path = paths; path && *path; path++) {
        g_autofree char *name = thr_file_name_for(thr_project_file(row->project), *path);
        cJSON_AddItemToArray(value, cJSON_CreateString(name));
    }
    if (paths)
        thr_row_put(row, value, TRUE);
    else
        cJSON_Delete(value);
}

static void on_clear(GtkWidget *button)
{
    thr_row_put(thr_row_of(button), NULL, TRUE);
}

/* The add or remove button of a section, or NULL if it has none. */
static GtkWidget *section_button(ThrRow *row, int count)
{
    if (thr_field_is_script(row->field))
        return thr_script_adder_new(row);
    if (row->field->type == THR_FIELD_LIST) {
        const ThrField *shorthand = thr_record_flagged(row->field->record, THR_FIELD_SHORTHAND);
        if (shorthand && shorthand->suggestions) {
            GtkWidget *picker = thr_picker_new(row, on_item_picked);
            gtk_menu_button_set_icon_name(GTK_MENU_BUTTON(picker), "list-add-symbolic");
            return picker;
        }
        if (shorthand)
            return thr_file_button_new(on_files_chosen);
        g_autofree char *label = g_strdup_printf(_("Add %s"), _(row->field->record->label));
        GtkWidget *button = thr_icon_button_new("list-add-symbolic", label);
        g_signal_connect(button, "clicked", G_CALLBACK(on_add_item), NULL);
        return button;
    }
    if (count == 0 || (row->field->flags & THR_FIELD_REQUIRED))
        return NULL;
    GtkWidget *button = thr_icon_button_new("user-trash-symbolic", _("Remove"));
    g_signal_connect(button, "clicked", G_CALLBACK(on_clear), NULL);
    return button;
}

GtkWidget *thr_section_new(ThrRow *row)
{
    gboolean is_record = row->field->type == THR_FIELD_RECORD;
    g_autoptr(cJSON) value = is_record ? NULL : thr_row_value(row);
    int count = cJSON_GetArraySize(value);
    g_autofree char *number = is_record ? NULL : g_strdup_printf("%d", count);
    GtkWidget *title =
        thr_box_new(GTK_ORIENTATION_HORIZONTAL, 6, thr_label_new(_(row->field->label), "heading"),
                    thr_label_new(number, "dim-label numeric"), NULL);
    gtk_widget_set_tooltip_text(title, _(row->field->help));
    GtkWidget *expander =
        g_object_new(GTK_TYPE_EXPANDER, "label-widget", title, "hexpand", TRUE, NULL);
    g_signal_connect(expander, "notify::expanded", G_CALLBACK(on_section_expanded), row);
    gtk_expander_set_expanded(GTK_EXPANDER(expander), row->expanded && (is_record || count > 0));
    GtkWidget *button = section_button(row, count);
    return thr_styled(button ? with_corner_button(expander, button) : expander, "section");
}
