#include "app/editor/shell/window.h"

#include "app/editor/panels/panels.h"
#include "app/editor/store/preferences.h"
#include "app/editor/viewport/workspace.h"

#define OUTLINER_WIDTH 230 /* pixels */
#define INSPECTOR_WIDTH 300

G_DEFINE_FINAL_TYPE(ThrWindow, thr_window, ADW_TYPE_APPLICATION_WINDOW)

static void dispose(GObject *object)
{
    ThrWindow *window = THR_WINDOW(object);
    thr_job_drop(&window->loading);
    thr_job_drop(&window->saving);
    thr_job_drop(&window->exporting);
    g_clear_pointer(&window->export_dialog, gtk_window_destroy);
    if (window->keeper)
        thr_draft_keeper_free(g_steal_pointer(&window->keeper), window->may_discard);
    if (window->project) {
        g_signal_handlers_disconnect_by_data(window->project, window);
        thr_live_stop(window->live);
    }
    G_OBJECT_CLASS(thr_window_parent_class)->dispose(object);
    g_clear_object(&window->live);
    g_clear_object(&window->project);
    g_clear_pointer(&window->digest, g_free);
}

static void thr_window_class_init(ThrWindowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void run_action(GAction *action, GVariant *parameter, ThrWindow *window)
{
    gpointer run = g_object_get_data(G_OBJECT(action), "run");
    if (!parameter)
        ((void (*)(ThrWindow *))run)(window);
    else
        ((void (*)(ThrWindow *, const char *))run)(
            window, g_variant_is_of_type(parameter, G_VARIANT_TYPE_STRING)
                        ? g_variant_get_string(parameter, NULL)
                        : g_variant_get_bytestring(parameter));
}

static void add_action(ThrWindow *window, const char *name, const char *type, gpointer run)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, type ? G_VARIANT_TYPE(type) : NULL);
    g_object_set_data(G_OBJECT(action), "run", run);
    g_signal_connect(action, "activate", G_CALLBACK(run_action), window);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
}

void thr_window_add_action(ThrWindow *window, const char *name, void (*run)(ThrWindow *window))
{
    add_action(window, name, NULL, run);
}

void thr_window_add_action_with(ThrWindow *window, const char *name, const char *type,
                                void (*run)(ThrWindow *window, const char *text))
{
    add_action(window, name, type, run);
}

void thr_window_finish_typing(ThrWindow *window)
{
    if (GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(window))))
        gtk_window_set_focus(GTK_WINDOW(window), NULL);
}

/* A press anywhere else ends typing, though what is pressed may not take the focus. */
static void on_pressed(GtkEventController *click, G_GNUC_UNUSED int presses, double x, double y,
                       ThrWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    GtkWidget *pressed = gtk_widget_pick(GTK_WIDGET(window), x, y, GTK_PICK_DEFAULT);
    GdkSurface *surface = gdk_event_get_surface(gtk_event_controller_get_current_event(click));
    if (!GTK_IS_TEXT(focus) || !pressed || surface != gtk_native_get_surface(GTK_NATIVE(window)))
        return;
    GtkWidget *entry = gtk_widget_get_parent(focus);
    if (pressed != entry && !gtk_widget_is_ancestor(pressed, entry))
        thr_window_finish_typing(window);
}

char *thr_window_scene_name(ThrWindow *window)
{
    const char *file = thr_project_file(window->project);
    return file ? g_filename_display_basename(file)
                : g_strdup(thr_project_scene(window->project)->name);
}

static void enable(ThrWindow *window, const char *names, gboolean enabled)
{
    g_auto(GStrv) each = g_strsplit(names, " ", -1);
    for (char **name = each; *name; name++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), *name)), enabled);
}

static void update_title(ThrWindow *window)
{
    const char *file = thr_project_file(window->project);
    g_autofree char *name = thr_window_scene_name(window);
    g_autofree char *marked =
        g_strconcat(thr_project_is_modified(window->project) ? "• " : "", name, NULL);
    g_autofree char *whole = g_strconcat(marked, " – Throng", NULL);
    g_autofree char *folder = file ? g_path_get_dirname(file) : NULL;
    g_autofree char *where = folder ? thr_path_for_display(folder) : NULL;
    g_object_set(window->title, "title", marked, "subtitle", where ? where : "", NULL);
    gtk_window_set_title(GTK_WINDOW(window), whole);
}

void thr_window_update(ThrWindow *window)
{
    ThrProject *project = window->project;
    gboolean idle = project && !thr_project_is_editing(project);
    gboolean in_shot = idle && adw_view_stack_get_visible_child(ADW_VIEW_STACK(window->pages)) !=
                                   window->characters;
    const char *undo = project ? thr_project_undo_label(project) : NULL;
    const char *redo = project ? thr_project_redo_label(project) : NULL;
    enable(window, "save save-as add import toggle-outliner toggle-inspector", idle);
    enable(window, "paste select-all reveal-all add-recipe pick-place", in_shot);
    enable(window, "cut copy duplicate delete rename hide add-crowd visit",
           in_shot && thr_project_selection(project)[0]);
    enable(window, "export", idle && !window->exporting);
    enable(window, "undo", undo != NULL);
    enable(window, "redo", redo != NULL);
    g_autofree char *undo_tip = undo ? g_strdup_printf(_("Undo “%s”"), undo) : g_strdup(_("Undo"));
    g_autofree char *redo_tip = redo ? g_strdup_printf(_("Redo “%s”"), redo) : g_strdup(_("Redo"));
    thr_labelled(window->undo, undo_tip);
    thr_labelled(window->redo, redo_tip);
    if (project)
        update_title(window);
}

static GtkWidget *split_new(GtkWidget *start, GtkWidget *end, gboolean start_grows)
{
    return g_object_new(GTK_TYPE_PANED, "start-child", start, "end-child", end,
                        "resize-start-child", start_grows, "resize-end-child", !start_grows,
                        "shrink-start-child", FALSE, "shrink-end-child", FALSE, NULL);
}

static GtkWidget *shot_page_new(ThrWindow *window)
{
    window->left = thr_box_new(GTK_ORIENTATION_VERTICAL, 0, thr_outliner_new(window->project),
                               thr_problems_new(window->project), NULL);
    window->workspace = thr_workspace_new(window->project, window->live);
    window->right = thr_inspector_new(window->project, window->live);
    gtk_widget_set_size_request(window->left, OUTLINER_WIDTH, -1);
    gtk_widget_set_size_request(window->right, INSPECTOR_WIDTH, -1);
    GtkWidget *page =
        split_new(window->left, split_new(window->workspace, window->right, TRUE), FALSE);
    gtk_paned_set_position(GTK_PANED(page), OUTLINER_WIDTH);
    return page;
}

char *thr_chosen_device(void)
{
    GAction *action =
        g_action_map_lookup_action(G_ACTION_MAP(g_application_get_default()), "device");
    g_autoptr(GVariant) state = g_action_get_state(action);
    const char *device = g_variant_get_string(state, NULL);
    return *device ? g_strdup(device) : NULL;
}

static void on_draft_failed(const char *message, gpointer window)
{
    thr_alert(window, _("Unsaved Work Is Not Protected"), message);
}

ThrWindow *thr_window_show_project(ThrWindow *window, ThrProject *project, const char *digest,
                                   const char *draft)
{
    if (window->project)
        window = thr_window_new(gtk_window_get_application(GTK_WINDOW(window)));
    g_autofree char *device = thr_chosen_device();
    window->project = project;
    window->digest = g_strdup(digest);
    window->keeper = thr_draft_keeper_new(project, draft, &window->digest, on_draft_failed, window);
    window->live = thr_live_new(project);
    if (device)
        thr_live_set_device(window->live, device);
    window->characters = thr_characters_page_new(project);
    window->pages = adw_view_stack_new();
    AdwViewStack *pages = ADW_VIEW_STACK(window->pages);
    adw_view_stack_add_titled_with_icon(pages, shot_page_new(window), "shot", _("Shot"),
                                        thr_icon_of_place(""));
    adw_view_stack_add_titled_with_icon(pages, window->characters, "characters", _("Characters"),
                                        thr_icon_of_place("characters"));
    adw_view_switcher_set_stack(ADW_VIEW_SWITCHER(window->switcher), pages);
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    adw_bin_set_child(ADW_BIN(window->content), window->pages);
    gtk_widget_show(window->scene_buttons);
    static const char *const signals[] = {"changed", "selection-changed", "saved"};
    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_connect_swapped(project, signals[i], G_CALLBACK(thr_window_update), window);
    g_signal_connect_object(pages, "notify::visible-child", G_CALLBACK(thr_window_update), window,
                            G_CONNECT_SWAPPED);
    thr_window_update(window);
    gtk_window_present(GTK_WINDOW(window));
    gtk_widget_grab_focus(window->workspace);
    return window;
}

static GtkWidget *header_button_new(const char *icon, const char *label, const char *action)
{
    GtkWidget *button = thr_icon_button_new(icon, label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

static GtkWidget *header_new(ThrWindow *window)
{
    window->title = adw_window_title_new("Throng", NULL);
    window->switcher =
        g_object_new(ADW_TYPE_VIEW_SWITCHER, "policy", ADW_VIEW_SWITCHER_POLICY_WIDE, NULL);
    window->undo = header_button_new("edit-undo-symbolic", _("Undo"), "win.undo");
    window->redo = header_button_new("edit-redo-symbolic", _("Redo"), "win.redo");
    window->scene_buttons = thr_box_new(GTK_ORIENTATION_HORIZONTAL, 6, window->switcher,
                                        window->undo, window->redo, NULL);
    gtk_widget_hide(window->scene_buttons);

    window->menu = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "open-menu-symbolic", "primary",
                                TRUE, NULL);
    GtkWidget *export = g_object_new(
        GTK_TYPE_BUTTON, "label", _("Export…"), "action-name", "win.export", "tooltip-text",
        _("Export the Crowd as glTF or FBX"), "focus-on-click", FALSE, NULL);
    GtkWidget *save = g_object_new(GTK_TYPE_BUTTON, "label", _("Save"), "action-name", "win.save",
                                   "focus-on-click", FALSE, NULL);
    g_object_bind_property(window->scene_buttons, "visible", export, "visible",
                           G_BINDING_SYNC_CREATE);
    g_object_bind_property(window->scene_buttons, "visible", save, "visible",
                           G_BINDING_SYNC_CREATE);

    AdwHeaderBar *header = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", window->title, NULL);
    adw_header_bar_pack_start(header, window->scene_buttons);
    adw_header_bar_pack_end(header, thr_labelled(window->menu, _("Main Menu")));
    adw_header_bar_pack_end(header, thr_styled(export, "suggested-action"));
    adw_header_bar_pack_end(header, save);
    adw_header_bar_pack_end(header, thr_activity_new(&window->exporting, _("Exporting")));
    adw_header_bar_pack_end(header, thr_activity_new(&window->loading, _("Loading")));
    return GTK_WIDGET(header);
}

static void thr_window_init(ThrWindow *window)
{
    window->content = g_object_new(ADW_TYPE_BIN, "vexpand", TRUE, NULL);
    GtkWidget *box =
        thr_box_new(GTK_ORIENTATION_VERTICAL, 0, header_new(window), window->content, NULL);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(window),
                                       g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", box, NULL));
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), window);
    gtk_widget_add_controller(GTK_WIDGET(window), click);
}

static gboolean remember_size(GtkWindow *window)
{
    int width = 0;
    int height = 0;
    gtk_window_get_default_size(window, &width, &height);
    g_autofree char *size =
        g_strdup_printf("%d %d %d", width, height, gtk_window_is_maximized(window));
    thr_preference_set("window", size);
    return FALSE;
}

static void restore_size(GtkWindow *window)
{
    g_autofree char *size = thr_preference_get("window", "1440 860 0");
    char *rest = size;
    gint64 width = g_ascii_strtoll(rest, &rest, 10);
    gint64 height = g_ascii_strtoll(rest, &rest, 10);
    GdkRectangle screen = {.width = 1280, .height = 720};
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    gtk_window_set_default_size(window, (int)MIN(MAX(width, 0), screen.width),
                                (int)MIN(MAX(height, 0), screen.height));
    if (g_ascii_strtoll(rest, NULL, 10))
        gtk_window_maximize(window);
}

ThrWindow *thr_window_new(GtkApplication *application)
{
    ThrWindow *window =
        g_object_new(THR_TYPE_WINDOW, "application", application, "title", "Throng", NULL);
    /* A group keeps one window's dialogs from blocking the others. */
    g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
    gtk_window_group_add_window(group, GTK_WINDOW(window));
    adw_bin_set_child(ADW_BIN(window->content), thr_start_page_new());
    restore_size(GTK_WINDOW(window));
    g_signal_connect(window, "close-request", G_CALLBACK(remember_size), NULL);
    return window;
}
