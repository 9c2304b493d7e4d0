/* Swatches, and the editor of a group's colours. */
#include "app/editor/form/row.h"

static const char *const usual_colours[] = {"#c01c28", "#e66100", "#f5c211", "#26a269", "#1a5f3c",
                                            "#62a0ea", "#1a5fb4", "#1b2447", "#813d9c", "#865e3c",
                                            "#f0efea", "#8c8e91", "#242427", NULL};

GStrv thr_colour_offers(void)
{
    return g_strdupv((GStrv)usual_colours);
}

static void append_swatch(GString *markup, const char *name)
{
    if (name && thr_colour_parse(name, &(vec3s){0}))
        g_string_append_printf(markup, "<span background=\"%s\">    </span> ", name);
}

GtkWidget *thr_name_label_new(const ThrField *field, const char *name)
{
    GtkWidget *label = thr_label_new(name, NULL);
    g_autoptr(GString) markup = g_string_new(NULL);
    append_swatch(markup, field->flags & THR_FIELD_COLOURS ? name : NULL);
    if (markup->len > 0)
        gtk_label_set_markup(GTK_LABEL(label), g_string_append(markup, name)->str);
    return label;
}

/* An entry that is emptied removes its material. */
static void commit_colours(GtkWidget *entry)
{
    ThrRow *row = thr_row_of(entry);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    if (!row || !gtk_widget_get_root(entry) ||
        g_str_equal(text, g_object_get_data(G_OBJECT(entry), "shown")))
        return;
    g_auto(GStrv) words = g_strsplit_set(text, " ,", -1);
    g_autoptr(cJSON) colours = cJSON_CreateArray();
    for (GStrv word = words; *word; word++) {
        if (**word && !thr_colour_parse(*word, &(vec3s){0})) {
            thr_toast(entry,
                      _("“%s” is no colour. Type colours such as #c01c28, with spaces between"),
                      *word);
            return;
        }
        if (**word)
            cJSON_AddItemToArray(colours, cJSON_CreateString(*word));
    }
    g_object_set_data_full(G_OBJECT(entry), "shown", g_strdup(text), g_free);
    const char *material = g_object_get_data(G_OBJECT(entry), "material");
    cJSON *value = thr_row_value(row);
    if (colours->child && cJSON_GetObjectItemCaseSensitive(value, material))
        cJSON_ReplaceItemInObjectCaseSensitive(value, material, g_steal_pointer(&colours));
    else
        cJSON_DeleteItemFromObjectCaseSensitive(value, material);
    thr_row_put(row, value, TRUE);
}

/* Enter also drops the focus, so that the viewport has its shortcuts again. */
static void on_activate(GtkWidget *entry)
{
    commit_colours(entry);
    gtk_root_set_focus(gtk_widget_get_root(entry), NULL);
}

GtkWidget *thr_material_colours_new(const cJSON *item)
{
    g_autofree char *material = g_utf8_make_valid(item->string, -1);
    g_autofree char *title = g_markup_printf_escaped("%s  ", material);
    g_autoptr(GString) markup = g_string_new(title);
    GString *text = g_string_new(NULL);
    gboolean is_list = cJSON_IsArray(item);
    for (const cJSON *colour = is_list ? item->child : item; colour;
         colour = is_list ? colour->next : NULL) {
        append_swatch(markup, cJSON_GetStringValue(colour));
        if (cJSON_IsString(colour))
            g_string_append_printf(text, "%s%s", text->len ? " " : "", colour->valuestring);
    }
    GtkWidget *label = thr_label_new(NULL, NULL);
    gtk_label_set_markup(GTK_LABEL(label), markup->str);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text->str, "width-chars", 3,
                                    "max-width-chars", 3, NULL);
    g_object_set_data_full(G_OBJECT(entry), "shown", g_string_free(text, FALSE), g_free);
    g_object_set_data_full(G_OBJECT(entry), "material", g_strdup(item->string), g_free);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit_colours), entry);
    gtk_widget_add_controller(entry, focus);
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), NULL);
    return thr_box_new(GTK_ORIENTATION_VERTICAL, 2, label, thr_labelled(entry, material), NULL);
}
