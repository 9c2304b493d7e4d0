#include "app/editor/shell/widgets.h"

#include "app/editor/model/places.h"

GtkWidget *thr_styled(GtkWidget *widget, const char *classes)
{
    g_auto(GStrv) names = g_strsplit(classes ? classes : "", " ", -1);
    for (char **name = names; *name; name++)
        gtk_widget_add_css_class(widget, *name);
    return widget;
}

GtkWidget *thr_labelled(GtkWidget *widget, const char *label)
{
    gtk_widget_set_tooltip_text(widget, label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
    return widget;
}

GtkWidget *thr_label_new(const char *text, const char *classes)
{
    return thr_styled(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "ellipsize",
                                   PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL),
                      classes);
}

GtkWidget *thr_paragraph_new(const char *text, const char *classes)
{
    return thr_styled(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 20, NULL),
                      classes);
}

GtkWidget *thr_icon_button_new(const char *icon, const char *label)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_widget_set_focus_on_click(button, FALSE);
    return thr_labelled(thr_styled(button, "flat"), label);
}

GtkWidget *thr_box_new(GtkOrientation orientation, int spacing, ...)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    va_list children;
    va_start(children, spacing);
    for (GtkWidget *child; (child = va_arg(children, GtkWidget *));)
        gtk_box_append(GTK_BOX(box), child);
    va_end(children);
    return box;
}

/* A popover that is destroyed while open can keep its pointer grab. */
static void close_popovers(GtkWidget *widget)
{
    if (GTK_IS_POPOVER(widget))
        gtk_popover_popdown(GTK_POPOVER(widget));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        close_popovers(child);
}

void thr_box_empty(GtkWidget *box)
{
    close_popovers(box);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(box));) {
        if (GTK_IS_LIST_BOX(box))
            gtk_list_box_remove(GTK_LIST_BOX(box), child);
        else
            gtk_box_remove(GTK_BOX(box), child);
    }
}

GtkWidget *thr_scroller_new(GtkWidget *child)
{
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "vexpand", TRUE, "child", child, NULL);
    GtkWidget *inner = gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(scroller));
    if (GTK_IS_VIEWPORT(inner))
        gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(inner), TRUE);
    return scroller;
}

GtkWidget *thr_action_row_new(const char *title, const char *subtitle)
{
    GtkWidget *row = adw_action_row_new();
    adw_preferences_row_set_use_markup(ADW_PREFERENCES_ROW(row), FALSE);
    g_object_set(row, "title", title, "subtitle", subtitle ? subtitle : "", "title-lines", 1, NULL);
    return row;
}

const char *thr_icon_of_place(const char *place)
{
    static const char *const icons[][2] = {
        {"groups", "thr-item-group-symbolic"},
        {"paths", "thr-item-path-symbolic"},
        {"areas", "thr-item-area-symbolic"},
        {"buildings", "thr-item-building-symbolic"},
        {"walls", "thr-item-wall-symbolic"},
        {"escalators", "tool-escalator-symbolic"},
        {"gates", "tool-gate-symbolic"},
        {"seating", "tool-seating-symbolic"},
        {"queues", "tool-queue-symbolic"},
        {"movers", "tool-mover-symbolic"},
        {"cues", "preferences-system-notifications-symbolic"},
        {"guides", "thr-item-guide-symbolic"},
        {"ground", "thr-item-ground-symbolic"},
        {"surfaces", "thr-item-ground-symbolic"},
        {"events", "alarm-symbolic"},
        {"cameras", "camera-video-symbolic"},
        {"characters", "thr-item-agent-symbolic"},
        {"states", "media-playlist-repeat-symbolic"},
        {"edits", "document-edit-symbolic"},
        {"editor", "image-x-generic-symbolic"},
        {"simulation", "applications-system-symbolic"},
    };
    if (thr_place_is_agent(place, NULL, NULL) || strstr(place, ".agents["))
        return "thr-item-agent-symbolic";
    for (guint i = 0; i < G_N_ELEMENTS(icons); i++) {
        if (thr_place_within(place, icons[i][0]))
            return icons[i][1];
    }
    return "video-x-generic-symbolic";
}

AdwToast *thr_toast(GtkWidget *near, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);
    GtkRoot *window = gtk_widget_get_root(near);
    GtkWidget *overlay = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
    /* The newest comes first. */
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(overlay), toast);
    return toast;
}

/* A response may close the parent, and GTK 4.8 would keep a dangling pointer to it. */
static void unset_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

static AdwMessageDialog *message_new(GtkWidget *near, const char *heading, const char *body,
                                     const char *cancel_label)
{
    g_autofree char *valid = g_utf8_make_valid(body, -1);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(near)), heading, valid));
    gtk_window_set_title(GTK_WINDOW(dialog), heading);
    g_signal_connect(dialog, "response", G_CALLBACK(unset_parent), NULL);
    adw_message_dialog_add_response(dialog, "cancel", cancel_label);
    adw_message_dialog_set_close_response(dialog, "cancel");
    adw_message_dialog_set_default_response(dialog, "cancel");
    return dialog;
}

void thr_alert(GtkWidget *near, const char *heading, const char *body)
{
    gtk_window_present(GTK_WINDOW(message_new(near, heading, body, _("_Close"))));
}

AdwMessageDialog *thr_question_new(GtkWidget *near, const char *heading, const char *body)
{
    return message_new(near, heading, body, _("_Cancel"));
}

AdwMessageDialog *thr_replace_question_new(GtkWidget *near, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *body = g_strdup_printf(_("“%s” is already in that folder."), name);
    AdwMessageDialog *question = thr_question_new(near, _("Replace the File?"), body);
    adw_message_dialog_add_response(question, "replace", _("_Replace"));
    adw_message_dialog_set_response_appearance(question, "replace", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(question, "replace");
    return question;
}

typedef struct {
    guint *source;
    GSourceOnceFunc function;
    gpointer object;
} Request;

static gboolean run_request(gpointer data)
{
    Request *request = data;
    *request->source = 0;
    request->function(request->object);
    return G_SOURCE_REMOVE;
}

void thr_idle_once(guint *source, GSourceOnceFunc function, gpointer object)
{
    Request request = {source, function, object};
    if (!*source)
        *source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, run_request,
                                  g_memdup2(&request, sizeof request), g_free);
}

static void add_path(GStrvBuilder *paths, GFile *file)
{
    if (g_file_peek_path(file))
        g_strv_builder_add(paths, g_file_peek_path(file));
}

static void on_chosen(GtkFileChooser *chooser, int response, ThrFilesChosen chosen)
{
    GtkWidget *near = g_object_get_data(G_OBJECT(chooser), "near");
    g_autoptr(GListModel) files = gtk_file_chooser_get_files(chooser);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; response == GTK_RESPONSE_ACCEPT && i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        add_path(builder, file);
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    if (gtk_widget_get_realized(near))
        chosen(near, paths[0] ? paths : NULL);
    g_object_unref(chooser);
}

static void add_filters(GtkFileChooser *chooser, const ThrFileRequest *request)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) suffixes = g_strsplit(request->suffixes, " ", -1);
    gtk_file_filter_set_name(filter, request->kind);
    for (char **suffix = suffixes; *suffix; suffix++)
        gtk_file_filter_add_suffix(filter, *suffix);
    gtk_file_chooser_add_filter(chooser, filter);
    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, all);
}

void thr_choose_files(GtkWidget *near, const ThrFileRequest *request, ThrFilesChosen chosen)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        request->title, GTK_WINDOW(gtk_widget_get_root(near)), request->action, NULL, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    gtk_file_chooser_set_select_multiple(chooser, request->several);
    if (request->kind)
        add_filters(chooser, request);
    if (request->folder) {
        g_autoptr(GFile) folder = g_file_new_for_path(request->folder);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    if (request->name)
        gtk_file_chooser_set_current_name(chooser, request->name);
    g_object_set_data_full(G_OBJECT(dialog), "near", g_object_ref(near), g_object_unref);
    g_signal_connect(dialog, "response", G_CALLBACK(on_chosen), chosen);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static gboolean on_drop(GtkEventController *target, const GValue *value, G_GNUC_UNUSED double x,
                        G_GNUC_UNUSED double y, ThrFilesChosen dropped)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const GSList *link = g_value_get_boxed(value); link; link = link->next)
        add_path(builder, link->data);
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    if (paths[0])
        dropped(gtk_event_controller_get_widget(target), paths);
    return paths[0] != NULL;
}

void thr_accept_files(GtkWidget *widget, ThrFilesChosen dropped)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect(target, "drop", G_CALLBACK(on_drop), dropped);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(target));
}

char *thr_path_for_display(const char *path)
{
    const char *home = g_get_home_dir();
    gboolean at_home = g_str_has_prefix(path, home) && path[strlen(home)] == '/';
    g_autofree char *shortened = at_home ? g_strconcat("~", path + strlen(home), NULL) : NULL;
    return g_filename_display_name(at_home ? shortened : path);
}
