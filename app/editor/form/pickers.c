/* Buttons that offer names to pick from, or a file. */
#include "app/editor/form/row.h"

#include "app/editor/model/file-names.h"

/* A longer list is narrowed by typing. */
#define MAX_LISTED 60

typedef struct {
    GtkWidget *popover, *search, *list;
    ThrPicked picked;
} Picker;

static gboolean takes_any_name(const ThrField *field)
{
    return field->type == THR_FIELD_NAMES || field->type == THR_FIELD_WEIGHTS ||
           field->type == THR_FIELD_TEXT || field->type == THR_FIELD_PALETTE;
}

/* `name` is NULL for a point. */
static void add_choice(Picker *picker, const char *label, const char *name)
{
    GtkWidget *line =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                     thr_name_label_new(thr_row_of(picker->popover)->field, label), NULL);
    g_object_set_data_full(G_OBJECT(line), "name", g_strdup(name), g_free);
    gtk_list_box_append(GTK_LIST_BOX(picker->list), line);
}

static void fill(Picker *picker)
{
    ThrRow *row = thr_row_of(picker->popover);
    if (!row)
        return;
    g_autofree char *typed =
        g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(picker->search))));
    g_auto(GStrv) names = thr_row_offers(row);
    thr_box_empty(picker->list);
    if (g_strv_contains((const char *const *)names, typed) ||
        (*typed && takes_any_name(row->field)))
        add_choice(picker, typed, typed);
    for (guint i = 0, listed = 0; names[i] && listed < MAX_LISTED; i++) {
        if (!g_str_equal(names[i], typed) && g_str_match_string(typed, names[i], TRUE)) {
            add_choice(picker, names[i], names[i]);
            listed++;
        }
    }
    if ((row->field->type == THR_FIELD_TARGETS || (row->field->flags & THR_FIELD_MAY_BE_POINT)) &&
        !*typed)
        add_choice(picker, _("A point"), NULL);
}

static void on_show(Picker *picker)
{
    gtk_editable_set_text(GTK_EDITABLE(picker->search), "");
    fill(picker);
}

static void on_line_activated(Picker *picker, GtkListBoxRow *line)
{
    if (!line)
        return;
    g_autofree char *name = g_strdup(g_object_get_data(G_OBJECT(line), "name"));
    gtk_popover_popdown(GTK_POPOVER(picker->popover));
    picker->picked(thr_row_of(picker->popover), name);
}

static void on_enter(Picker *picker)
{
    on_line_activated(picker, gtk_list_box_get_row_at_index(GTK_LIST_BOX(picker->list), 0));
}

/* The popover is built on first use, since few are ever opened. */
static void create_popover(GtkMenuButton *button, gpointer data)
{
    Picker *picker = data;
    if (picker->popover)
        return;
    const char *hint = takes_any_name(thr_row_of(button)->field) ? _("Pick or type") : _("Search");
    picker->search =
        thr_labelled(g_object_new(GTK_TYPE_ENTRY, "placeholder-text", hint, NULL), hint);
    picker->list = thr_styled(gtk_list_box_new(), "picker");
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(picker->list), GTK_SELECTION_NONE);
    GtkWidget *scroller = thr_scroller_new(picker->list);
    g_object_set(scroller, "propagate-natural-height", TRUE, "max-content-height", 480, NULL);
    GtkWidget *content = thr_box_new(GTK_ORIENTATION_VERTICAL, 6, picker->search, scroller, NULL);
    picker->popover = g_object_new(GTK_TYPE_POPOVER, "child", content, NULL);
    gtk_menu_button_set_popover(button, picker->popover);
    g_signal_connect_swapped(picker->popover, "show", G_CALLBACK(on_show), picker);
    g_signal_connect_swapped(picker->search, "changed", G_CALLBACK(fill), picker);
    g_signal_connect_swapped(picker->search, "activate", G_CALLBACK(on_enter), picker);
    g_signal_connect_swapped(picker->list, "row-activated", G_CALLBACK(on_line_activated), picker);
}

GtkWidget *thr_picker_new(ThrRow *row, ThrPicked picked)
{
    GtkWidget *button = gtk_menu_button_new();
    Picker *picker = g_new0(Picker, 1);
    picker->picked = picked;
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), create_popover, picker, g_free);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(row->field->label), -1);
    return button;
}

static void on_browse(GtkWidget *button, ThrFilesChosen chosen)
{
    ThrRow *row = thr_row_of(button);
    g_autofree char *folder = thr_file_name_resolve(thr_project_file(row->project), ".");
    ThrFileRequest request = {
        .action = GTK_FILE_CHOOSER_ACTION_OPEN,
        .title = _(row->field->label),
        .several = row->field->type == THR_FIELD_LIST,
        .folder = folder,
    };
    thr_choose_files(GTK_WIDGET(row), &request, chosen);
}

GtkWidget *thr_file_button_new(ThrFilesChosen chosen)
{
    GtkWidget *button = gtk_button_new_from_icon_name("document-open-symbolic");
    g_signal_connect(button, "clicked", G_CALLBACK(on_browse), chosen);
    return thr_labelled(button, _("Choose a File"));
}
