#include "app/editor/shell/application.h"

#include "app/editor/shell/window.h"
#include "app/editor/store/preferences.h"

#define THR_TYPE_APPLICATION (thr_application_get_type())
G_DECLARE_FINAL_TYPE(ThrApplication, thr_application, THR, APPLICATION, AdwApplication)

struct _ThrApplication {
    AdwApplication parent;
    GMenu *devices;
    ThrJob *listing;
};

G_DEFINE_FINAL_TYPE(ThrApplication, thr_application, ADW_TYPE_APPLICATION)

static void set_style(GSimpleAction *action, GVariant *state, G_GNUC_UNUSED gpointer data)
{
    const char *style = g_variant_get_string(state, NULL);
    g_simple_action_set_state(action, state);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

static void set_device(GSimpleAction *action, GVariant *state, gpointer application)
{
    g_simple_action_set_state(action, state);
    g_autofree char *device = thr_chosen_device();
    for (GList *link = gtk_application_get_windows(application); link; link = link->next) {
        if (THR_IS_WINDOW(link->data) && THR_WINDOW(link->data)->live)
            thr_live_set_device(THR_WINDOW(link->data)->live, device);
    }
}

static void choose_and_remember(GSimpleAction *action, GVariant *choice,
                                G_GNUC_UNUSED gpointer data)
{
    thr_preference_set(g_action_get_name(G_ACTION(action)), g_variant_get_string(choice, NULL));
    g_action_change_state(G_ACTION(action), choice);
}

static void show_about(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                       gpointer application)
{
    adw_show_about_window(gtk_application_get_active_window(application), "application-name",
                          "Throng", "application-icon", THR_APPLICATION_ID, "version", THR_VERSION,
                          "license-type", GTK_LICENSE_MIT_X11, "comments",
                          _("Lay out a set, simulate a crowd in it, and export a skeletal "
                            "animation for each agent."),
                          NULL);
}

/* Each window asks about its own changes. */
static void quit(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                 gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static gboolean find_devices(gpointer found, G_GNUC_UNUSED const ThrProgress *progress,
                             GError **error)
{
    GPtrArray *devices = thr_device_list_chosen(NULL, error);
    if (devices)
        g_ptr_array_add(found, devices);
    return devices != NULL;
}

static void add_device(GMenu *menu, const char *label, const char *choice)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, "app.device", "s", choice);
    g_menu_append_item(menu, item);
}

static void list_devices(gpointer owner, gpointer data, G_GNUC_UNUSED const GError *error)
{
    const GPtrArray *found = data;
    const GPtrArray *devices = found->len ? found->pdata[0] : NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; devices && i < devices->len; i++) {
        const ThrDeviceInfo *device = devices->pdata[i];
        if (device->unusable)
            continue;
        const char *remark =
            device->fault ? _("failed its check") : thr_device_kind_name(device->kind);
        g_autofree char *label = g_strdup_printf("%s (%s)", device->name, remark);
        add_device(THR_APPLICATION(owner)->devices, label, device->name);
        g_ptr_array_add(names, device->name);
    }
    /* The remembered device may no longer exist. */
    g_autofree char *remembered = thr_preference_get("device", "");
    g_autofree char *chosen = thr_chosen_device();
    if (g_strcmp0(chosen, remembered) == 0 &&
        !g_ptr_array_find_with_equal_func(names, chosen, g_str_equal, NULL))
        g_action_group_change_action_state(owner, "device", g_variant_new_string(""));
}

static void startup(GApplication *base)
{
    static const ThrJobKind listing = {find_devices, list_devices,
                                       (GDestroyNotify)g_ptr_array_unref};
    ThrApplication *application = THR_APPLICATION(base);
    G_APPLICATION_CLASS(thr_application_parent_class)->startup(base);
    gtk_window_set_default_icon_name(THR_APPLICATION_ID);
    g_autofree char *style = thr_preference_get("style", "system");
    g_action_change_state(g_action_map_lookup_action(G_ACTION_MAP(base), "style"),
                          g_variant_new_string(style));
    add_device(application->devices, _("The Best Device"), "");
    thr_job_start(&application->listing, &listing, application,
                  g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref));
}

/* Every editor window gets its actions here, so that window.c need not call the files above it. */
static void window_added(GtkApplication *application, GtkWindow *added)
{
    GTK_APPLICATION_CLASS(thr_application_parent_class)->window_added(application, added);
    if (!THR_IS_WINDOW(added))
        return;
    ThrWindow *window = THR_WINDOW(added);
    thr_window_add_opening(window);
    thr_window_add_saving(window);
    thr_window_add_editing(window);
    thr_window_add_importing(window);
    thr_window_add_exporting(window);
    thr_window_add_commands(window, G_MENU_MODEL(THR_APPLICATION(application)->devices));
    thr_window_update(window);
}

static void activate(GApplication *application)
{
    gtk_window_present(GTK_WINDOW(thr_window_new(GTK_APPLICATION(application))));
}

static void open_files(GApplication *application, GFile **files, int count,
                       G_GNUC_UNUSED const char *hint)
{
    for (int i = 0; i < count; i++) {
        ThrWindow *window = thr_window_new(GTK_APPLICATION(application));
        g_autofree char *address = g_file_get_uri(files[i]);
        gtk_window_present(GTK_WINDOW(window));
        thr_window_open(window, g_file_peek_path(files[i]) ? g_file_peek_path(files[i]) : address);
    }
}

static int handle_options(GApplication *application, GVariantDict *options)
{
    if (g_variant_dict_contains(options, "version")) {
        g_print("throng-editor " THR_VERSION "\n");
        return EXIT_SUCCESS;
    }
    if (!gtk_init_check()) {
        g_printerr(_("throng-editor: there is no display to open a window on; without one, use the "
                     "throng command\n"));
        return EXIT_FAILURE;
    }
    g_autofree char *device = NULL;
    if (!g_variant_dict_lookup(options, "device", "s", &device))
        device = thr_preference_get("device", "");
    g_action_change_state(g_action_map_lookup_action(G_ACTION_MAP(application), "device"),
                          g_variant_new_string(device));
    return -1;
}

static void finalize(GObject *object)
{
    g_object_unref(THR_APPLICATION(object)->devices);
    G_OBJECT_CLASS(thr_application_parent_class)->finalize(object);
}

static void thr_application_class_init(ThrApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_APPLICATION_CLASS(class)->startup = startup;
    G_APPLICATION_CLASS(class)->activate = activate;
    G_APPLICATION_CLASS(class)->open = open_files;
    G_APPLICATION_CLASS(class)->handle_local_options = handle_options;
    GTK_APPLICATION_CLASS(class)->window_added = window_added;
}

static void thr_application_init(ThrApplication *application)
{
    static const GActionEntry actions[] = {
        {"style", choose_and_remember, "s", "'system'", set_style},
        {"device", choose_and_remember, "s", "''", set_device},
        {"about", show_about},
        {"quit", quit},
    };
    GApplication *base = G_APPLICATION(application);
    application->devices = g_menu_new();
    g_action_map_add_action_entries(G_ACTION_MAP(base), actions, G_N_ELEMENTS(actions), base);
    g_application_set_option_context_parameter_string(base, _("[SCENE]"));
    g_application_set_option_context_summary(base, _("Lay out, simulate and export a crowd."));
    g_application_add_main_option(base, "version", 0, 0, G_OPTION_ARG_NONE, _("Show the version"),
                                  NULL);
    g_application_add_main_option(base, "device", 0, 0, G_OPTION_ARG_STRING,
                                  _("Simulate on this device: gpu, cpu, a number or a name"),
                                  _("DEVICE"));
}

GApplication *thr_application_new(void)
{
    /* Each start is a process of its own, so that one shot cannot take another down. */
    return g_object_new(THR_TYPE_APPLICATION, "application-id", THR_APPLICATION_ID, "flags",
                        G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}
