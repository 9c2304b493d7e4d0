/* One table of commands gives their keys, their lines in the menu and the window of shortcuts. */
#include "app/editor/shell/window.h"

#include "app/editor/shell/application.h"
#include "app/editor/viewport/workspace.h"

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
    {PANELS, "win.toggle-outliner", N_("Show or Hide the Outliner"), {"F9"}},
    {PANELS, "win.toggle-inspector", N_("Show or Hide the Inspector"), {"<Shift>F9"}},
    {HELP, "win.shortcuts", N_("Keyboard Shortcuts"), {"<Control>question", "F1"}},
    {HELP, "app.about", N_("About Throng")},
    {LEAVING, "window.close", N_("Close"), {"<Control>w"}},
    {LEAVING, "app.quit", N_("Quit"), {"<Control>q"}},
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

GMenuModel *thr_window_menu_new(void)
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
    g_menu_append_submenu(submenus, _("Simulate On"), thr_application_devices());

    GMenu *menu = g_menu_new();
    append_sections(menu, OPENING, SAVING);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(submenus));
    append_sections(menu, HELP, LEAVING);
    return G_MENU_MODEL(menu);
}

/* GTK 4.8 can build a window of shortcuts only from its description. */
static void describe_shortcut(GString *xml, const char **group, const char *own_group,
                              const char *title, const char *keys)
{
    if (g_strcmp0(*group, own_group) != 0) {
        g_autofree char *start = g_markup_printf_escaped(
            "<child><object class='GtkShortcutsGroup'><property name='title'>%s</property>",
            own_group);
        g_string_append(g_string_append(xml, *group ? "</object></child>" : ""), start);
        *group = own_group;
    }
    g_autofree char *line = g_markup_printf_escaped(
        "<child><object class='GtkShortcutsShortcut'><property name='title'>%s</property>"
        "<property name='accelerator'>%s</property></object></child>",
        title, keys);
    g_string_append(xml, line);
}

static void show_shortcuts(ThrWindow *window)
{
    g_autoptr(GString) xml = g_string_new(
        "<interface><object class='GtkShortcutsWindow' id='window'><child>"
        "<object class='GtkShortcutsSection'><property name='max-height'>13</property>");
    const char *group = NULL;
    g_autoptr(GArray) keys = thr_workspace_shortcuts();
    for (guint i = 0; i < keys->len; i++) {
        const ThrShortcut *key = &g_array_index(keys, ThrShortcut, i);
        describe_shortcut(xml, &group, key->section, key->title, key->accelerator);
    }
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
         command++) {
        const char *own_group = command->section <= SAVING  ? _("Files")
                                : command->section <= ITEMS ? _("Editing")
                                                            : _("Window");
        if (command->keys[0])
            describe_shortcut(xml, &group, own_group, _(command->label), command->keys[0]);
    }
    g_string_append(xml, "</object></child></object></child></object></interface>");
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    GObject *shortcuts = gtk_builder_get_object(builder, "window");
    g_object_set(shortcuts, "modal", TRUE, "transient-for", window, "destroy-with-parent", TRUE,
                 "title", _("Keyboard Shortcuts"), NULL);
    gtk_window_present(GTK_WINDOW(shortcuts));
}

void thr_window_add_commands(ThrWindow *window)
{
    thr_window_add_action(window, "shortcuts", show_shortcuts);
    /* An entry has its own use for Ctrl+C or Delete, so those wait for it to pass them on. */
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
