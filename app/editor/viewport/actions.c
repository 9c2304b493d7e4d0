#include "app/editor/viewport/actions.h"

#include "app/editor/tools/section.h"
#include "app/editor/viewport/playblast-dialog.h"
#include "app/editor/viewport/workspace.h"

#define OVERLAY_PREFIX "show-"

static void choose_tool(ThrToolbox *toolbox, GVariant *name)
{
    thr_toolbox_set_tool(toolbox, g_variant_get_string(name, NULL));
}

static void choose(ThrToolbox *toolbox, GVariant *value)
{
    thr_toolbox_choose(toolbox, g_variant_get_string(value, NULL));
}

static void choose_view(ThrToolbox *toolbox, GVariant *name)
{
    toolbox->viewpoint.plan = g_str_equal(g_variant_get_string(name, NULL), "plan");
    thr_viewpoint_update(&toolbox->viewpoint);
}

static void look_through(ThrToolbox *toolbox, GVariant *number)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    guint index = g_variant_get_int32(number);
    if (index < scene->cameras.count)
        thr_viewpoint_look_through(&toolbox->viewpoint, &scene->cameras.items[index]);
}

static void frame(ThrToolbox *toolbox, GVariant *whole)
{
    thr_toolbox_frame(toolbox, whole == NULL);
}

static void step_cut(ThrToolbox *toolbox, GVariant *upwards)
{
    ThrViewpoint *viewpoint = &toolbox->viewpoint;
    if (viewpoint->terrain)
        viewpoint->cut =
            thr_section_step(viewpoint->terrain, viewpoint->cut, g_variant_get_boolean(upwards));
}

static void visit(ThrToolbox *toolbox, GVariant *problem)
{
    ThrReport *report = thr_project_problems(toolbox->project);
    guint index = g_variant_get_uint32(problem);
    if (index >= thr_report_count(report) || !thr_report_get(report, index)->has_location)
        return;
    const float *at = thr_report_get(report, index)->location;
    thr_toolbox_visit(toolbox, (vec3s){{at[0], at[1], at[2]}});
}

static void switch_snapping(ThrToolbox *toolbox, G_GNUC_UNUSED GVariant *unused)
{
    toolbox->snaps = !toolbox->snaps;
}

static void save_camera(ThrToolbox *toolbox, G_GNUC_UNUSED GVariant *unused)
{
    thr_toolbox_save_camera(toolbox);
}

static void pick_place(ThrToolbox *toolbox, GVariant *place)
{
    thr_toolbox_pick_place(toolbox, g_variant_get_string(place, NULL));
}

static void add_recipe(ThrToolbox *toolbox, GVariant *name)
{
    thr_toolbox_add_recipe(toolbox, g_variant_get_string(name, NULL));
}

static void answer_offer(ThrToolbox *toolbox, GVariant *accepted)
{
    if (g_variant_get_boolean(accepted))
        thr_toolbox_accept_offer(toolbox);
    g_clear_pointer(&toolbox->offer, g_free);
}

static void play(ThrToolbox *toolbox, GVariant *command)
{
    ThrPlayhead *playhead = thr_live_playhead(toolbox->live);
    const ThrPlayState *state = thr_playhead_state(playhead);
    const char *name = g_variant_get_string(command, NULL);
    if (g_str_equal(name, "toggle"))
        thr_playhead_set_playing(playhead, !state->playing);
    else if (g_str_equal(name, "loop"))
        thr_playhead_set_loops(playhead, !state->loops);
    else if (g_str_equal(name, "range-start"))
        thr_playhead_set_range(playhead, state->frame, MAX(state->frame, state->last));
    else if (g_str_equal(name, "range-end"))
        thr_playhead_set_range(playhead, MIN(state->frame, state->first), state->frame);
    else
        thr_playhead_seek(playhead, g_str_equal(name, "first") ? state->first : state->last);
}

static void step(ThrToolbox *toolbox, GVariant *frames)
{
    ThrPlayhead *playhead = thr_live_playhead(toolbox->live);
    thr_playhead_set_playing(playhead, FALSE);
    thr_playhead_seek(playhead,
                      (gint64)thr_playhead_state(playhead)->frame + g_variant_get_int32(frames));
}

typedef struct {
    const char *name;
    void (*run)(ThrToolbox *toolbox, GVariant *parameter);
    const char *parameter_type, *state;
} Action;

static const Action actions[] = {
    {.name = "tool", .run = choose_tool, .parameter_type = "s", .state = "''"},
    {.name = "choice", .run = choose, .parameter_type = "s", .state = "''"},
    {.name = "view", .run = choose_view, .parameter_type = "s", .state = "''"},
    {.name = "snap", .run = switch_snapping, .parameter_type = NULL, .state = "true"},
    {.name = "look-through", .run = look_through, .parameter_type = "i"},
    {.name = "frame", .run = frame},
    {.name = "frame-all", .run = frame, .parameter_type = "b"},
    {.name = "step-cut", .run = step_cut, .parameter_type = "b"},
    {.name = "visit-problem", .run = visit, .parameter_type = "u"},
    {.name = "save-camera", .run = save_camera},
    {.name = "pick-place", .run = pick_place, .parameter_type = "s"},
    {.name = "add-recipe", .run = add_recipe, .parameter_type = "s"},
    {.name = "offer", .run = answer_offer, .parameter_type = "b"},
    {.name = "play", .run = play, .parameter_type = "s"},
    {.name = "step", .run = step, .parameter_type = "i"},
};

typedef struct {
    const char *section, *title; /* untranslated */
    const char *accelerator, *action;
} Key;

static const Key keys[] = {
    {N_("Tools"), N_("Add the Crowd on Offer"), "c", "offer(true)"},
    {N_("Tools"), N_("Snapping"), "s", "snap"},
    {N_("View"), N_("Plan"), "1", "view::plan"},
    {N_("View"), N_("Perspective"), "2", "view::perspective"},
    {N_("View"), N_("First Camera"), "0", "look-through(0)"},
    {N_("View"), N_("Frame the Selection"), "f", "frame"},
    {N_("View"), N_("Frame Everything"), "<Shift>f", "frame-all(true)"},
    {N_("View"), N_("Cut a Storey Lower"), "Page_Down", "step-cut(false)"},
    {N_("View"), N_("Cut a Storey Higher"), "Page_Up", "step-cut(true)"},
    {N_("View"), N_("Save the View as a Camera"), "k", "save-camera"},
    {N_("Timeline"), N_("Play or Pause"), "space", "play::toggle"},
    {N_("Timeline"), N_("Previous Frame"), "Left", "step(-1)"},
    {N_("Timeline"), N_("Next Frame"), "Right", "step(1)"},
    {N_("Timeline"), N_("Ten Frames Back"), "<Shift>Left", "step(-10)"},
    {N_("Timeline"), N_("Ten Frames On"), "<Shift>Right", "step(10)"},
    {N_("Timeline"), N_("Start of the Range"), "Home", "play::first"},
    {N_("Timeline"), N_("End of the Range"), "End", "play::last"},
    {N_("Timeline"), N_("Start the Range Here"), "bracketleft", "play::range-start"},
    {N_("Timeline"), N_("End the Range Here"), "bracketright", "play::range-end"},
    {N_("Timeline"), N_("Loop"), "l", "play::loop"},
};

/* These are the viewport's own, and pass on when the tool has no use for them. */
static const struct {
    const char *title, *accelerator, *trigger;
    gboolean (*run)(ThrToolbox *toolbox);
} tool_keys[] = {
    {.title = N_("Finish Drawing"),
     .accelerator = "Return",
     .trigger = "Return|KP_Enter",
     .run = thr_toolbox_finish},
    {.title = N_("Remove a Point"),
     .accelerator = "BackSpace",
     .trigger = "BackSpace|Delete",
     .run = thr_toolbox_erase},
    {.title = N_("Cancel"),
     .accelerator = "Escape",
     .trigger = "Escape",
     .run = thr_toolbox_escape},
};

GArray *thr_workspace_shortcuts(void)
{
    GArray *shortcuts = g_array_new(FALSE, FALSE, sizeof(ThrShortcut));
    for (const ThrTool *const *tool = thr_tools; *tool; tool++)
        g_array_append_vals(shortcuts, &(ThrShortcut){_("Tools"), _((*tool)->label), (*tool)->key},
                            1);
    for (guint i = 0; i < G_N_ELEMENTS(tool_keys); i++)
        g_array_append_vals(
            shortcuts, &(ThrShortcut){_("Tools"), _(tool_keys[i].title), tool_keys[i].accelerator},
            1);
    for (const Key *key = keys; key < keys + G_N_ELEMENTS(keys); key++)
        g_array_append_vals(shortcuts,
                            &(ThrShortcut){_(key->section), _(key->title), key->accelerator}, 1);
    return shortcuts;
}

static void activate(GAction *action, GVariant *parameter, ThrViewport *viewport)
{
    const Action *row = actions;
    while (!g_str_equal(row->name, g_action_get_name(action)))
        row++;
    row->run(thr_viewport_toolbox(viewport), parameter);
    if (row->run == play || row->run == step)
        return;
    thr_viewport_refresh(viewport);
    if (row->run == choose_tool || row->run == answer_offer || row->run == pick_place ||
        row->run == add_recipe)
        gtk_widget_grab_focus(GTK_WIDGET(viewport));
}

static void switch_overlay(GSimpleAction *action, GVariant *on, ThrViewport *viewport)
{
    g_simple_action_set_state(action, on);
    thr_overlays_switch(thr_viewport_overlays(viewport),
                        g_action_get_name(G_ACTION(action)) + strlen(OVERLAY_PREFIX),
                        g_variant_get_boolean(on));
    thr_viewport_refresh(viewport);
}

static void open_playblast(ThrViewport *viewport)
{
    thr_playblast_dialog_open(GTK_WIDGET(viewport), thr_viewport_toolbox(viewport));
}

static void add_actions(GActionMap *map, ThrViewport *viewport)
{
    for (const Action *row = actions; row < actions + G_N_ELEMENTS(actions); row++) {
        g_autoptr(GVariant) state =
            row->state ? g_variant_parse(NULL, row->state, NULL, NULL, NULL) : NULL;
        const GVariantType *type = (const GVariantType *)row->parameter_type;
        g_autoptr(GSimpleAction) action = state
                                              ? g_simple_action_new_stateful(row->name, type, state)
                                              : g_simple_action_new(row->name, type);
        g_signal_connect_object(action, "activate", G_CALLBACK(activate), viewport, 0);
        g_action_map_add_action(map, G_ACTION(action));
    }
    for (const ThrOverlayKind *overlay = thr_overlays; overlay->name; overlay++) {
        g_autofree char *name = g_strconcat(OVERLAY_PREFIX, overlay->name, NULL);
        g_autoptr(GSimpleAction) action =
            g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(overlay->on_at_first));
        g_signal_connect_object(action, "change-state", G_CALLBACK(switch_overlay), viewport, 0);
        g_action_map_add_action(map, G_ACTION(action));
    }
    g_autoptr(GSimpleAction) playblast = g_simple_action_new("playblast", NULL);
    g_signal_connect_object(playblast, "activate", G_CALLBACK(open_playblast), viewport,
                            G_CONNECT_SWAPPED);
    g_action_map_add_action(map, G_ACTION(playblast));
}

static void add_key(GtkEventController *controller, const char *accelerator, const char *action)
{
    g_autofree char *detailed = g_strconcat("workspace.", action, NULL);
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    g_action_parse_detailed_name(detailed, &name, &target, NULL);
    GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(accelerator),
                                             gtk_named_action_new(name));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
}

static GtkEventController *keys_new(GtkShortcutScope scope)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(controller), scope);
    for (const ThrTool *const *tool = thr_tools; *tool; tool++) {
        g_autofree char *action = g_strconcat("tool::", (*tool)->name, NULL);
        add_key(controller, (*tool)->key, action);
    }
    for (const Key *key = keys; key < keys + G_N_ELEMENTS(keys); key++)
        add_key(controller, key->accelerator, key->action);
    return controller;
}

static gboolean run_tool_key(GtkWidget *viewport, G_GNUC_UNUSED GVariant *arguments, gpointer index)
{
    gboolean used =
        tool_keys[GPOINTER_TO_UINT(index)].run(thr_viewport_toolbox(THR_VIEWPORT(viewport)));
    if (used)
        thr_viewport_refresh(THR_VIEWPORT(viewport));
    return used;
}

GSimpleActionGroup *thr_workspace_actions_attach(GtkWidget *workspace, ThrViewport *viewport)
{
    GSimpleActionGroup *group = g_simple_action_group_new();
    add_actions(G_ACTION_MAP(group), viewport);
    gtk_widget_insert_action_group(workspace, "workspace", G_ACTION_GROUP(group));

    /* The keys work anywhere in the window that has no use for them itself. In the viewport they
     * come before the window's own uses of the space bar and the arrows. */
    gtk_widget_add_controller(workspace, keys_new(GTK_SHORTCUT_SCOPE_GLOBAL));
    GtkEventController *local = keys_new(GTK_SHORTCUT_SCOPE_LOCAL);
    for (guint i = 0; i < G_N_ELEMENTS(tool_keys); i++) {
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(local),
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(tool_keys[i].trigger),
                             gtk_callback_action_new(run_tool_key, GUINT_TO_POINTER(i), NULL)));
    }
    gtk_widget_add_controller(GTK_WIDGET(viewport), local);
    return group;
}

static void set_state(GActionMap *map, const char *name, GVariant *state)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(map, name)), state);
}

void thr_workspace_actions_follow(GActionMap *map, const ThrToolbox *toolbox)
{
    const char *choice = thr_toolbox_choice(toolbox);
    set_state(map, "tool", g_variant_new_string(toolbox->tool->name));
    set_state(map, "choice", g_variant_new_string(choice ? choice : ""));
    set_state(map, "view", g_variant_new_string(toolbox->viewpoint.plan ? "plan" : "perspective"));
    set_state(map, "snap", g_variant_new_boolean(toolbox->snaps));
}
