#include "app/editor/viewport/workspace.h"

#include "app/editor/model/items.h"
#include "app/editor/timeline/timeline.h"
#include "app/editor/viewport/actions.h"
#include "app/editor/viewport/cut-slider.h"
#include "app/editor/viewport/viewport-resources.h"

#define RESOURCES "/org/throng/Workspace"

struct _ThrWorkspace {
    AdwBin parent;
    ThrViewport *viewport;
    GSimpleActionGroup *actions;
    const ThrTool *shown_tool;

    GtkBox *column, *tool_bar, *choices;
    GtkOverlay *stage;
    GtkWidget *choice_bar, *offer;
    GtkEditable *own_choice;
    GtkButton *offer_button;
    GtkMenuButton *camera_button;
    GtkLabel *hint, *grid_step;
    GMenu *overlay_menu, *camera_menu;
};

G_DEFINE_FINAL_TYPE(ThrWorkspace, thr_workspace, ADW_TYPE_BIN)

static ThrToolbox *toolbox_of(ThrWorkspace *workspace)
{
    return thr_viewport_toolbox(workspace->viewport);
}

static GtkWidget *toggle_new(const char *action, const char *target)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "focus-on-click", FALSE, "has-frame", FALSE, NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

static void fill_tool_bar(ThrWorkspace *workspace)
{
    static const char *const group_starts[] = {"ground", "agents", "tag", NULL};
    for (const ThrTool *const *tool = thr_tools; *tool; tool++) {
        if (g_strv_contains(group_starts, (*tool)->name))
            gtk_box_append(workspace->tool_bar, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
        GtkWidget *button = toggle_new("workspace.tool", (*tool)->name);
        g_autofree char *icon = g_strdup_printf("tool-%s-symbolic", (*tool)->name);
        guint key = 0;
        GdkModifierType held = 0;
        gtk_accelerator_parse((*tool)->key, &key, &held);
        g_autofree char *keys = gtk_accelerator_get_label(key, held);
        g_autofree char *tip = g_strdup_printf("%s (%s)", _((*tool)->label), keys);
        gtk_button_set_icon_name(GTK_BUTTON(button), icon);
        gtk_widget_set_tooltip_text(button, tip);
        gtk_widget_add_css_class(button, "tool");
        gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       _((*tool)->label), -1);
        gtk_box_append(workspace->tool_bar, button);
    }
    for (const ThrOverlayKind *overlay = thr_overlays; overlay->name; overlay++) {
        g_autofree char *action = g_strconcat("workspace.show-", overlay->name, NULL);
        g_menu_append(workspace->overlay_menu, _(overlay->label), action);
    }
}

static void show_tool(ThrWorkspace *workspace, const ThrTool *tool)
{
    workspace->shown_tool = tool;
    g_autofree char *markup =
        g_markup_printf_escaped("<b>%s</b>  %s", _(tool->label), _(tool->hint));
    gtk_label_set_markup(workspace->hint, markup);
    gtk_widget_set_tooltip_text(GTK_WIDGET(workspace->hint), _(tool->hint));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(workspace->viewport),
                                    tool == thr_tools[0] ? NULL : "crosshair");

    for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(workspace->choices)));)
        gtk_box_remove(workspace->choices, old);
    gboolean listed = FALSE;
    const char *chosen = thr_toolbox_choice(toolbox_of(workspace));
    for (const ThrToolChoice *choice = tool->choices; choice && choice->value; choice++) {
        GtkWidget *button = toggle_new("workspace.choice", choice->value);
        gtk_button_set_label(GTK_BUTTON(button), _(choice->label));
        gtk_box_append(workspace->choices, button);
        listed |= g_str_equal(choice->value, chosen);
    }
    g_autofree char *typed = g_strdup(listed || !chosen ? "" : chosen);
    gtk_widget_set_visible(GTK_WIDGET(workspace->own_choice), FALSE);
    gtk_editable_set_text(workspace->own_choice, typed);
    gtk_widget_set_visible(GTK_WIDGET(workspace->own_choice), tool->open_choice);
    gtk_widget_set_visible(workspace->choice_bar, tool->choices != NULL);
}

static void follow_toolbox(ThrWorkspace *workspace)
{
    ThrToolbox *toolbox = toolbox_of(workspace);
    if (!toolbox)
        return;
    if (toolbox->tool != workspace->shown_tool)
        show_tool(workspace, toolbox->tool);
    thr_workspace_actions_follow(G_ACTION_MAP(workspace->actions), toolbox);
    gtk_widget_set_visible(workspace->offer, toolbox->offer != NULL);
    if (toolbox->offer) {
        gtk_button_set_label(workspace->offer_button, thr_place_within(toolbox->offer, "paths")
                                                          ? _("Add a Crowd on This Path")
                                                      : thr_place_within(toolbox->offer, "seating")
                                                          ? _("Add a Crowd on These Seats")
                                                          : _("Add a Crowd in This Area"));
    }
    g_autofree char *step =
        g_strdup_printf(_("Grid %g m"), thr_viewpoint_grid(&toolbox->viewpoint));
    if (!g_str_equal(step, gtk_label_get_text(workspace->grid_step)))
        gtk_label_set_text(workspace->grid_step, step);
}

static void type_choice(ThrWorkspace *workspace)
{
    if (!gtk_widget_get_visible(GTK_WIDGET(workspace->own_choice)))
        return;
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(workspace->own_choice)));
    thr_toolbox_choose(toolbox_of(workspace), *text ? text : NULL);
    follow_toolbox(workspace);
}

static void focus_viewport(ThrWorkspace *workspace)
{
    gtk_widget_grab_focus(GTK_WIDGET(workspace->viewport));
}

static void list_cameras(ThrWorkspace *workspace)
{
    const ThrScene *scene = thr_project_scene(toolbox_of(workspace)->project);
    g_menu_remove_all(workspace->camera_menu);
    for (guint i = 0; i < scene->cameras.count; i++) {
        g_autoptr(GString) label = g_string_new(NULL);
        g_string_printf(label, _("Look Through “%s”"), scene->cameras.items[i].name);
        g_string_replace(label, "_", "__", 0);
        g_autofree char *action = g_strdup_printf("workspace.look-through(%u)", i);
        g_menu_append(workspace->camera_menu, label->str, action);
    }
}

static void prepare_camera_menu(G_GNUC_UNUSED GtkMenuButton *button, gpointer workspace)
{
    list_cameras(workspace);
}

static void dispose(GObject *object)
{
    ThrWorkspace *workspace = THR_WORKSPACE(object);
    g_clear_object(&workspace->actions);
    G_OBJECT_CLASS(thr_workspace_parent_class)->dispose(object);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(THR_WORKSPACE(widget)->viewport));
}

static void load_style(void)
{
    GdkDisplay *display = gdk_display_get_default();
    gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), RESOURCES "/icons");
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, RESOURCES "/workspace.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void thr_workspace_class_init(ThrWorkspaceClass *class)
{
    GtkWidgetClass *widgets = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widgets->grab_focus = grab_focus;
    g_resources_register(thr_workspace_get_resource());
    load_style();
    gtk_widget_class_set_css_name(widgets, "workspace");
    gtk_widget_class_set_template_from_resource(widgets, RESOURCES "/workspace.ui");
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, column);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, tool_bar);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, choices);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, stage);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, choice_bar);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, offer);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, own_choice);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, offer_button);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, hint);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, grid_step);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, camera_button);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, overlay_menu);
    gtk_widget_class_bind_template_child(widgets, ThrWorkspace, camera_menu);
    gtk_widget_class_bind_template_callback(widgets, type_choice);
    gtk_widget_class_bind_template_callback(widgets, focus_viewport);
}

static void thr_workspace_init(ThrWorkspace *workspace)
{
    gtk_widget_init_template(GTK_WIDGET(workspace));
    gtk_menu_button_set_create_popup_func(workspace->camera_button, prepare_camera_menu, workspace,
                                          NULL);
}

GtkWidget *thr_workspace_new(ThrProject *project, ThrLive *live)
{
    ThrWorkspace *workspace = g_object_new(THR_TYPE_WORKSPACE, NULL);
    workspace->viewport = thr_viewport_new(project, live);
    gtk_overlay_set_child(workspace->stage, GTK_WIDGET(workspace->viewport));
    gtk_overlay_add_overlay(workspace->stage, thr_cut_slider_new(workspace->viewport));
    gtk_box_append(workspace->column, thr_timeline_new(project, live));
    workspace->actions = thr_workspace_actions_attach(GTK_WIDGET(workspace), workspace->viewport);
    fill_tool_bar(workspace);

    /* An empty scene opens in the plan view, ready for drawing. */
    const ThrScene *scene = thr_project_scene(project);
    toolbox_of(workspace)->viewpoint.plan =
        scene->agent_count + scene->buildings.count == 0 && !scene->ground.mesh;
    thr_viewpoint_update(&toolbox_of(workspace)->viewpoint);
    g_signal_connect_object(workspace->viewport, "changed", G_CALLBACK(follow_toolbox), workspace,
                            G_CONNECT_SWAPPED);
    follow_toolbox(workspace);
    thr_live_warm_up(live);
    return GTK_WIDGET(workspace);
}

void thr_workspace_frame_selection(ThrWorkspace *workspace)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.frame", NULL);
}

void thr_workspace_save_camera(ThrWorkspace *workspace)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.save-camera", NULL);
}

void thr_workspace_look_through(ThrWorkspace *workspace, guint camera)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.look-through", "i", (int)camera);
}

void thr_workspace_pick_place(ThrWorkspace *workspace, const char *place)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.pick-place", "s", place);
}

void thr_workspace_add_recipe(ThrWorkspace *workspace, const char *name)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.add-recipe", "s", name);
}

void thr_workspace_visit_problem(ThrWorkspace *workspace, guint problem)
{
    gtk_widget_activate_action(GTK_WIDGET(workspace), "workspace.visit-problem", "u", problem);
}
