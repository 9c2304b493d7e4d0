/* The actions that work on the selection and the history. */
#include "app/editor/shell/window.h"

#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "app/editor/model/times.h"
#include "app/editor/panels/panels.h"
#include "app/editor/viewport/workspace.h"

static const char *const *selection_of(ThrWindow *window)
{
    return thr_project_selection(window->project);
}

static void undo(ThrWindow *window)
{
    thr_window_finish_typing(window);
    thr_project_undo(window->project);
}

static void redo(ThrWindow *window)
{
    thr_window_finish_typing(window);
    thr_project_redo(window->project);
}

static void delete_items(ThrWindow *window)
{
    thr_window_finish_typing(window);
    thr_items_delete(window->project, selection_of(window));
}

static void duplicate(ThrWindow *window)
{
    thr_window_finish_typing(window);
    thr_items_duplicate(window->project, selection_of(window));
}

static gboolean copy_selection(ThrWindow *window)
{
    g_autofree char *text = thr_items_copy(window->project, selection_of(window));
    if (text)
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), text);
    return text != NULL;
}

static void copy(ThrWindow *window)
{
    if (!copy_selection(window))
        thr_toast(GTK_WIDGET(window), _("Only the items of the outliner can be copied"));
}

static void cut(ThrWindow *window)
{
    if (copy_selection(window))
        delete_items(window);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(ThrWindow) window = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (gtk_widget_get_realized(GTK_WIDGET(window)) && !thr_items_paste(window->project, text))
        thr_toast(GTK_WIDGET(window), _("The clipboard holds no items of a scene"));
}

static void paste(ThrWindow *window)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(window)), NULL,
                                  on_clipboard_read, g_object_ref(window));
}

static void select_all(ThrWindow *window)
{
    static const char *const drawn[] = {"surfaces", "walls",  "buildings",  "areas",
                                        "paths",    "guides", "escalators", "gates",
                                        "queues",   "movers", "seating"};
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < G_N_ELEMENTS(drawn); i++) {
        int count = cJSON_GetArraySize(thr_project_get(window->project, drawn[i]));
        for (int index = 0; index < count; index++) {
            g_autofree char *place = thr_place_item(drawn[i], index);
            if (!thr_items_flag(window->project, place, THR_ITEM_HIDDEN) &&
                !thr_items_flag(window->project, place, THR_ITEM_LOCKED))
                g_strv_builder_add(builder, place);
        }
    }
    g_auto(GStrv) places = g_strv_builder_end(builder);
    thr_project_select_all(window->project, (const char *const *)places, THR_SELECT_ONLY);
}

static void rename_item(ThrWindow *window)
{
    gtk_widget_show(window->right);
    thr_inspector_rename(window->right);
}

/* An agent of the result is taken out of the shot; anything else only out of the viewport. */
static void hide(ThrWindow *window)
{
    thr_project_begin(window->project, _("Hide"));
    for (const char *const *place = selection_of(window); *place; place++) {
        if (thr_place_is_agent(*place, NULL, NULL))
            thr_items_edit_agent(window->project, *place, "hide", cJSON_CreateTrue());
        else
            thr_items_set_flag(window->project, *place, THR_ITEM_HIDDEN, TRUE);
    }
    thr_project_select(window->project, NULL, THR_SELECT_ONLY);
    thr_project_end(window->project);
}

static void reveal_all(ThrWindow *window)
{
    thr_project_begin(window->project, _("Show All"));
    thr_project_set(window->project, "editor.hidden", NULL);
    thr_project_end(window->project);
}

static void add(ThrWindow *window, const char *list)
{
    if (g_str_equal(list, "cameras")) {
        thr_workspace_save_camera(THR_WORKSPACE(window->workspace));
        return;
    }
    ThrProject *project = window->project;
    const char *selected = selection_of(window)[0];
    cJSON *item = thr_offers_item(project, list);
    gboolean on_area = selected && thr_place_within(selected, "areas");
    g_autofree char *name = on_area ? thr_place_member(selected, "name") : NULL;
    if (on_area && g_str_equal(list, "events") && thr_project_get(project, name))
        thr_place_set(item, "area", cJSON_Duplicate(thr_project_get(project, name), TRUE));
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(window->live));
    if (g_str_equal(list, "cues"))
        cJSON_AddNumberToObject(item, "at", thr_seconds_of_frame(play->frame, play->fps));
    g_free(thr_items_add(project, list, item));
}

static void add_recipe(ThrWindow *window, const char *name)
{
    thr_workspace_add_recipe(THR_WORKSPACE(window->workspace), name);
}

static void pick_place(ThrWindow *window, const char *place)
{
    thr_workspace_pick_place(THR_WORKSPACE(window->workspace), place);
}

static void add_crowd(ThrWindow *window)
{
    g_autofree char *place = g_strdup(selection_of(window)[0]);
    if (thr_place_within(place, "paths") || thr_place_within(place, "areas") ||
        thr_place_within(place, "seating"))
        g_free(thr_items_add_crowd(window->project, place));
}

/* Shows the selection: opens a character, looks through a camera, or frames anything else. */
static void visit(ThrWindow *window)
{
    const char *place = selection_of(window)[0];
    if (thr_place_within(place, "characters"))
        adw_view_stack_set_visible_child(ADW_VIEW_STACK(window->pages), window->characters);
    else if (thr_place_within(place, "cameras"))
        thr_workspace_look_through(THR_WORKSPACE(window->workspace), thr_place_index(place));
    else
        thr_workspace_frame_selection(THR_WORKSPACE(window->workspace));
}

static void visit_problem(ThrWindow *window, const char *number)
{
    thr_workspace_visit_problem(THR_WORKSPACE(window->workspace),
                                (guint)g_ascii_strtoull(number, NULL, 10));
}

static void reverse(ThrWindow *window)
{
    thr_window_finish_typing(window);
    thr_items_reverse(window->project, selection_of(window));
}

static void toggle_outliner(ThrWindow *window)
{
    gtk_widget_set_visible(window->left, !gtk_widget_get_visible(window->left));
}

static void toggle_inspector(ThrWindow *window)
{
    gtk_widget_set_visible(window->right, !gtk_widget_get_visible(window->right));
}

void thr_window_add_editing(ThrWindow *window)
{
    thr_window_add_action(window, "undo", undo);
    thr_window_add_action(window, "redo", redo);
    thr_window_add_action(window, "cut", cut);
    thr_window_add_action(window, "copy", copy);
    thr_window_add_action(window, "paste", paste);
    thr_window_add_action(window, "duplicate", duplicate);
    thr_window_add_action(window, "delete", delete_items);
    thr_window_add_action(window, "select-all", select_all);
    thr_window_add_action(window, "rename", rename_item);
    thr_window_add_action(window, "hide", hide);
    thr_window_add_action(window, "reveal-all", reveal_all);
    thr_window_add_action(window, "add-crowd", add_crowd);
    thr_window_add_action(window, "reverse", reverse);
    thr_window_add_action(window, "visit", visit);
    thr_window_add_action_with(window, "visit-problem", "s", visit_problem);
    thr_window_add_action(window, "toggle-outliner", toggle_outliner);
    thr_window_add_action(window, "toggle-inspector", toggle_inspector);
    thr_window_add_action_with(window, "add", "s", add);
    thr_window_add_action_with(window, "add-recipe", "s", add_recipe);
    thr_window_add_action_with(window, "pick-place", "s", pick_place);
}
