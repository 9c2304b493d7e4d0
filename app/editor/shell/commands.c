/* One table of commands gives their keys, their lines in the menu and the window of shortcuts. */
#include "app/editor/shell/window.h"

#include "app/editor/viewport/workspace.h"

#define SHORTCUT_COLUMNS 3

typedef enum {
    OPENING,
    SAVING,
    HISTORY,
    CLIPBOARD,
    ITEMS,
    PANELS,
    HELP,
    LEAVING,
} Section;

typedef struct {
    Section section;
    const char *action, *label;
    const char *keys[2];
} Command;

static const Command commands[] = {
    {PANELS, "win.toggle-outliner", N_("Show or Hide the Outliner"), {"F9"}},
    {PANELS, "win.toggle-inspector", N_("Show or Hide the Inspector"), {"<Shift>F9"}},
    {HELP, "win.shortcuts", N_("Keyboard Shortcuts"), {"<Control>question", "F1"}},
    {HELP, "app.about", N_("About Throng")},
    {LEAVING, "window.close", N_("Close"), {"<Control>w"}},
    {LEAVING, "app.quit", N_("Quit"), {"<Control>q"}},
    {OPENING, "win.new", N_("New Scene"), {"<Control>n"}},
    {OPENING, "win.open", N_("Open…"), {"<Control>o"}},
    {OPENING, "win.open-map", N_("Open Street Map…")},
    {OPENING, "win.start-page", N_("Recent Files and Examples"), {"<Control><Shift>o"}},
    {SAVING, "win.save", N_("Save"), {"<Control>s"}},
    {SAVING, "win.save-as", N_("Save As…"), {"<Control><Shift>s"}},
    {SAVING, "win.export", N_("Export…"), {"<Control>e"}},
    {HISTORY, "win.undo", N_("Undo"), {"<Control>z"}},
    {HISTORY, "win.redo", N_("Redo"), {"<Control><Shift>z", "<Control>y"}},
    {CLIPBOARD, "win.cut", N_("Cut"), {"<Control>x"}},
    {CLIPBOARD, "win.copy", N_("Copy"), {"<Control>c"}},
    {CLIPBOARD, "win.paste", N_("Paste"), {"<Control>v"}},
    {CLIPBOARD, "win.duplicate", N_("Duplicate"), {"<Control>d", "<Shift>d"}},
    {CLIPBOARD, "win.delete", N_("Delete"), {"Delete"}},
    {ITEMS, "win.select-all", N_("Select All"), {"<Control>a"}},
    {ITEMS, "win.rename", N_("Rename"), {"F2"}},
    {ITEMS, "win.hide", N_("Hide"), {"h"}},
    {ITEMS, "win.reveal-all", N_("Show All"), {"<Alt>h"}},
};

static void append_sections(GMenu *menu, Section first, Section last)
{
    for (Section section = first; section <= last; section++) {
        g_autoptr(GMenu) part = g_menu_new();
        for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
             command++) {
            if (command->section != section)
                continue;
            g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), command->action);
            if (command->keys[0])
                g_menu_item_set_attribute(item, "accel", "s", command->keys[0]);
            g_menu_append_item(part, item);
        }
        g_menu_append_section(menu, NULL, G_MENU_MODEL(part));
    }
}

static GMenuModel *main_menu_new(GMenuModel *devices)
{
    g_autoptr(GMenu) edit = g_menu_new();
    append_sections(edit, HISTORY, ITEMS);
    g_autoptr(GMenu) styles = g_menu_new();
    g_menu_append(styles, _("Follow the System"), "app.style::system");
    g_menu_append(styles, _("Light"), "app.style::light");
    g_menu_append(styles, _("Dark"), "app.style::dark");
    g_autoptr(GMenu) view = g_menu_new();
    append_sections(view, PANELS, PANELS);
    g_menu_append_section(view, NULL, G_MENU_MODEL(styles));
    g_autoptr(GMenu) submenus = g_menu_new();
    g_menu_append_submenu(submenus, _("Edit"), G_MENU_MODEL(edit));
    g_menu_append_submenu(submenus, _("View"), G_MENU_MODEL(view));
    g_menu_append_submenu(submenus, _("Simulate On"), devices);

    GMenu *menu = g_menu_new();
    append_sections(menu, OPENING, SAVING);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(submenus));
    append_sections(menu, HELP, LEAVING);
    return G_MENU_MODEL(menu);
}

static GArray *all_shortcuts(void)
{
    GArray *keys = thr_workspace_shortcuts();
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
         command++) {
        const char *section = command->section <= SAVING  ? _("Files")
                              : command->section <= ITEMS ? _("Editing")
                                                          : _("Window");
        if (command->keys[0])
            g_array_append_vals(keys, &(ThrShortcut){section, _(command->label), command->keys[0]},
                                1);
    }
    return keys;
}

static GtkWidget *shortcut_columns_new(void)
{
    g_autoptr(GArray) keys = all_shortcuts();
    GtkWidget *columns = g_object_new(GTK_TYPE_BOX, "spacing", 36, "homogeneous", TRUE, NULL);
    GtkWidget *column = NULL;
    guint column_count = 0;
    for (guint i = 0; i < keys->len; i++) {
        const ThrShortcut *key = &g_array_index(keys, ThrShortcut, i);
        if (i == 0 || !g_str_equal(key->section, key[-1].section)) {
            if (i * SHORTCUT_COLUMNS >= column_count * keys->len) {
                column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
                gtk_box_append(GTK_BOX(columns), column);
                column_count++;
            }
            gtk_box_append(GTK_BOX(column), thr_label_new(key->section, "heading"));
        }
        GtkWidget *title = thr_paragraph_new(key->title, NULL);
        gtk_widget_set_hexpand(title, TRUE);
        gtk_box_append(GTK_BOX(column),
                       thr_box_new(GTK_ORIENTATION_HORIZONTAL, 8, title,
                                   gtk_shortcut_label_new(key->accelerator), NULL));
    }
    return thr_styled(columns, "key-list");
}

/* All on one page, which a GtkShortcutsWindow of this many keys would not be. */
static void show_shortcuts(ThrWindow *window)
{
    GtkWidget *content = thr_box_new(GTK_ORIENTATION_VERTICAL, 0, adw_header_bar_new(),
                                     thr_scroller_new(shortcut_columns_new()), NULL);
    GtkWidget *dialog =
        g_object_new(ADW_TYPE_WINDOW, "content", content, "modal", TRUE, "transient-for", window,
                     "destroy-with-parent", TRUE, "title", _("Keyboard Shortcuts"), "default-width",
                     1060, "default-height", 680, NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(dialog, keys);
    gtk_window_present(GTK_WINDOW(dialog));
}

void thr_window_add_commands(ThrWindow *window, GMenuModel *devices)
{
    g_autoptr(GMenuModel) menu = main_menu_new(devices);
    gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(window->menu), menu);
    thr_window_add_action(window, "shortcuts", show_shortcuts);
    /* Clipboard and item keys use the bubble phase, so that a focused entry gets them first. */
    GtkEventController *controllers[] = {gtk_shortcut_controller_new(),
                                         gtk_shortcut_controller_new()};
    gtk_event_controller_set_propagation_phase(controllers[0], GTK_PHASE_CAPTURE);
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
         command++) {
        gboolean waits = command->section == CLIPBOARD || command->section == ITEMS;
        for (guint i = 0; i < G_N_ELEMENTS(command->keys) && command->keys[i]; i++)
            gtk_shortcut_controller_add_shortcut(
                GTK_SHORTCUT_CONTROLLER(controllers[waits]),
                gtk_shortcut_new(gtk_shortcut_trigger_parse_string(command->keys[i]),
                                 gtk_named_action_new(command->action)));
    }
    for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
        gtk_widget_add_controller(GTK_WIDGET(window), controllers[i]);
}
