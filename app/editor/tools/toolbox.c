#include "app/editor/model/recipes.h"
#include "app/editor/tools/section.h"
#include "app/editor/tools/tool.h"

/* A press that moves no further than this is a click. */
#define CLICK_PIXELS 5

const ThrTool *const thr_tools[] = {
    &thr_select_tool,
    &thr_move_tool,
    &thr_rotate_tool,
    &thr_points_tool,
    &thr_ground_tool,
    &thr_surface_tool,
    &thr_wall_tool,
    &thr_building_tool,
    &thr_area_tool,
    &thr_path_tool,
    &thr_seating_tool,
    &thr_escalator_tool,
    &thr_gate_tool,
    &thr_queue_tool,
    &thr_mover_tool,
    &thr_agents_tool,
    &thr_goal_tool,
    &thr_mark_tool,
    &thr_tag_tool,
    &thr_paint_tool,
    &thr_guide_tool,
    &thr_event_tool,
    NULL,
};

static void forget_layout(ThrToolbox *toolbox)
{
    g_clear_pointer(&toolbox->proxies, g_array_unref);
    g_clear_pointer(&toolbox->movers, thr_movers_free);
}

/* An edit of georeferenced coordinates may move the scene's origin; the view stays put. */
static void follow_project(ThrToolbox *toolbox)
{
    const double *origin = thr_project_scene(toolbox->project)->origin;
    for (int axis = 0; axis < 2; axis++) {
        float shift = (float)(toolbox->origin[axis] - origin[axis]);
        toolbox->viewpoint.target.raw[axis] += shift;
        toolbox->gesture.from.raw[axis] += shift;
        toolbox->gesture.anchor.raw[axis] += shift;
        toolbox->origin[axis] = origin[axis];
    }
    thr_viewpoint_update(&toolbox->viewpoint);
    forget_layout(toolbox);
    g_clear_pointer(&toolbox->offer, g_free);
    /* The place that was being picked may mean another step now. */
    if (toolbox->tool == &thr_pick_tool)
        thr_toolbox_set_tool(toolbox, thr_select_tool.name);
}

ThrToolbox *thr_toolbox_new(ThrProject *project, ThrLive *live)
{
    ThrToolbox *toolbox = g_new(ThrToolbox, 1);
    *toolbox = (ThrToolbox){.project = g_object_ref(project),
                            .live = g_object_ref(live),
                            .viewpoint = thr_viewpoint_new(),
                            .tool = thr_tools[0],
                            .snaps = TRUE};
    toolbox->gesture.points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    toolbox->gesture.trail = g_array_new(FALSE, FALSE, sizeof(vec3s));
    toolbox->gesture.floor = NAN;
    toolbox->gesture.index = -1;
    toolbox->chosen = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    toolbox->handler =
        g_signal_connect_swapped(project, "changed", G_CALLBACK(follow_project), toolbox);
    memcpy(toolbox->origin, thr_project_scene(project)->origin, sizeof toolbox->origin);
    return toolbox;
}

static void end_step(ThrToolbox *toolbox)
{
    if (!toolbox->gesture.editing)
        return;
    toolbox->gesture.editing = FALSE;
    thr_project_end(toolbox->project);
}

/* Cancels the gesture. Returns true if one was in progress. */
static gboolean cancel_gesture(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    gboolean busy = gesture->pressed || gesture->points->len > 0;
    if (gesture->editing)
        thr_project_rewind(toolbox->project);
    end_step(toolbox);
    gesture->pressed = gesture->dragged = FALSE;
    gesture->index = -1;
    g_array_set_size(gesture->points, 0);
    g_clear_pointer(&gesture->subject, g_free);
    return busy;
}

void thr_toolbox_free(ThrToolbox *toolbox)
{
    cancel_gesture(toolbox);
    g_signal_handler_disconnect(toolbox->project, toolbox->handler);
    forget_layout(toolbox);
    g_array_unref(toolbox->gesture.points);
    g_array_unref(toolbox->gesture.trail);
    g_hash_table_unref(toolbox->chosen);
    g_object_unref(toolbox->live);
    g_object_unref(toolbox->project);
    g_free(toolbox->offer);
    g_free(toolbox);
}

GArray *thr_toolbox_proxies(ThrToolbox *toolbox)
{
    if (!toolbox->proxies)
        toolbox->proxies = thr_proxies_new(toolbox->project, toolbox->viewpoint.terrain);
    return toolbox->proxies;
}

const ThrMovers *thr_toolbox_movers(ThrToolbox *toolbox)
{
    if (!toolbox->movers)
        toolbox->movers =
            thr_movers_new(thr_project_scene(toolbox->project), toolbox->viewpoint.terrain);
    return toolbox->movers;
}

void thr_toolbox_set_terrain(ThrToolbox *toolbox, const ThrTerrain *terrain)
{
    if (!terrain || !toolbox->viewpoint.terrain)
        toolbox->viewpoint.cut = terrain ? thr_section_under_roof(terrain) : INFINITY;
    toolbox->viewpoint.terrain = terrain;
    forget_layout(toolbox);
}

void thr_toolbox_set_tool(ThrToolbox *toolbox, const char *name)
{
    for (const ThrTool *const *tool = thr_tools; *tool; tool++) {
        if (*tool != toolbox->tool && g_str_equal((*tool)->name, name)) {
            thr_toolbox_finish(toolbox);
            cancel_gesture(toolbox);
            toolbox->tool = *tool;
        }
    }
}

const char *thr_toolbox_choice(const ThrToolbox *toolbox)
{
    const char *chosen = g_hash_table_lookup(toolbox->chosen, toolbox->tool);
    return chosen || !toolbox->tool->choices ? chosen : toolbox->tool->choices[0].value;
}

void thr_toolbox_choose(ThrToolbox *toolbox, const char *value)
{
    g_hash_table_insert(toolbox->chosen, (gpointer)toolbox->tool, g_strdup(value));
}

void thr_toolbox_press(ThrToolbox *toolbox, ThrPointer pointer)
{
    ThrGesture *gesture = &toolbox->gesture;
    end_step(toolbox);
    gesture->start = gesture->now = pointer;
    gesture->pressed = gesture->dragged = FALSE;
    gesture->footing = toolbox->tool->footing;
    thr_tool_update_floor(toolbox);
    gesture->hovering = gesture->pressed = TRUE;
    gesture->from = thr_tool_ground(toolbox);
    if (gesture->points->len == 0)
        g_array_set_size(gesture->trail, 0);
    g_array_append_vals(gesture->trail, (vec3s[]){thr_at_height(gesture->from, gesture->level)}, 1);
    if (toolbox->tool->press)
        toolbox->tool->press(toolbox);
}

void thr_toolbox_motion(ThrToolbox *toolbox, ThrPointer pointer)
{
    ThrGesture *gesture = &toolbox->gesture;
    gesture->now = pointer;
    gesture->hovering = TRUE;
    thr_tool_update_floor(toolbox);
    if (!gesture->pressed)
        return;
    gesture->dragged |= glms_vec2_distance(pointer.pixel, gesture->start.pixel) > CLICK_PIXELS;
    if (gesture->dragged && toolbox->tool->drag)
        toolbox->tool->drag(toolbox);
}

void thr_toolbox_release(ThrToolbox *toolbox, ThrPointer pointer)
{
    if (!toolbox->gesture.pressed)
        return;
    thr_toolbox_motion(toolbox, pointer);
    toolbox->gesture.pressed = FALSE;
    if (toolbox->tool->release)
        toolbox->tool->release(toolbox);
    toolbox->gesture.dragged = FALSE;
    end_step(toolbox);
}

gboolean thr_toolbox_finish(ThrToolbox *toolbox)
{
    if (toolbox->gesture.pressed || !toolbox->tool->finish)
        return FALSE;
    return toolbox->tool->finish(toolbox);
}

gboolean thr_toolbox_erase(ThrToolbox *toolbox)
{
    return toolbox->gesture.pressed || (toolbox->tool->erase && toolbox->tool->erase(toolbox));
}

/* Each press cancels one thing: the gesture, the offer, the tool, and last the selection. */
gboolean thr_toolbox_escape(ThrToolbox *toolbox)
{
    if (toolbox->tool == &thr_pick_tool) {
        thr_toolbox_set_tool(toolbox, thr_select_tool.name);
        return TRUE;
    }
    if (cancel_gesture(toolbox))
        return TRUE;
    if (toolbox->offer)
        g_clear_pointer(&toolbox->offer, g_free);
    else if (toolbox->tool != &thr_select_tool)
        toolbox->tool = &thr_select_tool;
    else if (*thr_project_selection(toolbox->project))
        thr_project_select(toolbox->project, NULL, THR_SELECT_ONLY);
    else
        return FALSE;
    return TRUE;
}

/* A crowd in an area still needs a goal, so the goal tool comes next. */
void thr_toolbox_accept_offer(ThrToolbox *toolbox)
{
    g_autofree char *place = g_steal_pointer(&toolbox->offer);
    if (!place)
        return;
    cancel_gesture(toolbox);
    g_free(thr_items_add_crowd(toolbox->project, place));
    thr_playhead_set_playing(thr_live_playhead(toolbox->live), TRUE);
    toolbox->tool = thr_place_within(place, "areas") ? &thr_goal_tool : &thr_select_tool;
    /* Switch to perspective to show the scene's first crowd. */
    if (toolbox->tool == &thr_select_tool &&
        thr_project_scene(toolbox->project)->groups.count == 1) {
        toolbox->viewpoint.plan = FALSE;
        thr_viewpoint_update(&toolbox->viewpoint);
    }
}

void thr_toolbox_pick_place(ThrToolbox *toolbox, const char *place)
{
    if (!thr_place_field(place))
        return;
    cancel_gesture(toolbox);
    g_clear_pointer(&toolbox->offer, g_free);
    toolbox->tool = &thr_pick_tool;
    thr_tool_set_subject(toolbox, place);
}

void thr_toolbox_add_recipe(ThrToolbox *toolbox, const char *name)
{
    const ThrViewpoint *viewpoint = &toolbox->viewpoint;
    vec3s spot = thr_viewpoint_hit_floor(
        viewpoint,
        thr_viewpoint_to_pixel_on(viewpoint, thr_at_height(glms_vec2(viewpoint->target), 0),
                                  viewpoint->target.z));
    double floor = thr_floor_of_spot(viewpoint->terrain, spot);
    thr_toolbox_set_tool(toolbox, thr_select_tool.name);
    thr_recipe_add(toolbox->project, name, round(toolbox->origin[0] + spot.x),
                   round(toolbox->origin[1] + spot.y), round(100 * floor) / 100);
    thr_playhead_set_playing(thr_live_playhead(toolbox->live), TRUE);
}

static void bound_selected_crowd(const ThrToolbox *toolbox, ThrBox *box)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    g_autofree ThrTrackSample *samples = thr_toolbox_read_crowd(toolbox, FALSE);
    g_autofree gboolean *selected = thr_result_selected(result, toolbox->project);
    for (guint i = 0; samples && i < result->cast->actor_count; i++) {
        if (selected[i] && samples[i].action != THR_ACTION_ABSENT) {
            thr_box_add(box, (vec3s){{samples[i].x, samples[i].y, samples[i].z}});
            thr_box_add(box, (vec3s){{samples[i].x, samples[i].y, samples[i].z + 2}});
        }
    }
}

void thr_toolbox_frame(ThrToolbox *toolbox, gboolean selection)
{
    ThrBox box = THR_BOX_EMPTY;
    if (selection)
        bound_selected_crowd(toolbox, &box);
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        if (selection ? thr_project_is_selected(toolbox->project, proxy->place)
                      : proxy->kind != THR_PROXY_CAMERA)
            thr_proxy_bound(proxy, &box);
    }
    if (!selection && toolbox->viewpoint.terrain) {
        thr_box_add(&box, toolbox->viewpoint.terrain->low);
        thr_box_add(&box, toolbox->viewpoint.terrain->high);
    }
    if (box.low.x <= box.high.x)
        thr_viewpoint_frame(&toolbox->viewpoint, box);
    else if (selection)
        thr_toolbox_frame(toolbox, FALSE);
    else
        thr_viewpoint_frame(&toolbox->viewpoint, (ThrBox){{{-15, -10, 0}}, {{15, 10, 0}}});
}

void thr_toolbox_visit(ThrToolbox *toolbox, vec3s spot)
{
    const vec3s reach = {{4, 4, 0}}; /* metres */
    ThrViewpoint *viewpoint = &toolbox->viewpoint;
    thr_viewpoint_frame(viewpoint,
                        (ThrBox){glms_vec3_sub(spot, reach), glms_vec3_add(spot, reach)});
    vec2s pixel = thr_viewpoint_to_pixel_on(viewpoint, thr_at_height(glms_vec2(spot), 0), spot.z);
    if (spot.z > viewpoint->cut || thr_viewpoint_hit_floor(viewpoint, pixel).z > spot.z + FLOOR_GAP)
        viewpoint->cut = spot.z + THR_CUT_OVER_FLOOR;
}

static cJSON *spot_json(const ThrToolbox *toolbox, vec3s spot)
{
    cJSON *json = thr_tool_point_json(toolbox, glms_vec2(spot));
    cJSON_AddItemToArray(json, cJSON_CreateNumber(round(spot.z * 1e3) / 1e3));
    return json;
}

void thr_toolbox_save_camera(ThrToolbox *toolbox)
{
    ThrSceneCamera camera = thr_viewpoint_scene_camera(&toolbox->viewpoint);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "at", spot_json(toolbox, camera.at));
    cJSON_AddItemToObject(json, "look_at", spot_json(toolbox, camera.look_at));
    cJSON_AddNumberToObject(json, "lens", round(camera.lens * 1e2) / 1e2);
    g_free(thr_items_add(toolbox->project, "cameras", json));
}
