/* Selecting, moving and turning: items of the scene, and agents of the result through `edits`. */
#include "app/editor/tools/furniture.h"
#include "app/editor/tools/tool.h"

/* These constants are chosen by eye. */
#define TURN_STEP glm_rad(15)
#define BODY_HEIGHT 1.7f  /* metres: the capsule by which an agent is picked */
#define BODY_RADIUS 0.28f /* metres */

static vec3s feet_of(const ThrTrackSample *sample)
{
    return (vec3s){{sample->x, sample->y, sample->z}};
}

/* Of the point at a height above a spot of a floor. */
static vec2s pixel_above(const ThrViewpoint *viewpoint, vec3s spot, float height)
{
    return thr_viewpoint_to_pixel_on(viewpoint, (vec3s){{spot.x, spot.y, height}}, spot.z);
}

char *thr_tool_pick_agent(const ThrToolbox *toolbox)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    const ThrViewpoint *viewpoint = &toolbox->viewpoint;
    g_autofree ThrTrackSample *samples = thr_toolbox_read_crowd(toolbox, TRUE);
    float seen = thr_viewpoint_hit_floor(viewpoint, toolbox->gesture.now.pixel).z;
    int best = -1;
    float best_rank = INFINITY;
    for (guint i = 0; samples && i < result->cast->actor_count; i++) {
        if (samples[i].action == THR_ACTION_ABSENT ||
            (viewpoint->terrain && samples[i].z + BODY_HEIGHT < seen))
            continue;
        vec3s feet = feet_of(&samples[i]);
        vec2s body[] = {pixel_above(viewpoint, feet, BODY_RADIUS),
                        pixel_above(viewpoint, feet, BODY_HEIGHT)};
        float scale = thr_viewpoint_scale(viewpoint, feet);
        float pixels =
            thr_stroke_nearest((ThrPoints){body, 2}, FALSE, toolbox->gesture.now.pixel).distance;
        float rank = viewpoint->plan ? pixels : scale;
        if (pixels < MAX(BODY_RADIUS / scale, 3) && rank < best_rank) {
            best_rank = rank;
            best = (int)i;
        }
    }
    return best < 0 ? NULL : thr_result_place(result, best);
}

/* A hand-placed start position wins over the agent that stands on it. */
static char *pick(ThrToolbox *toolbox)
{
    const ThrProxy *proxy = thr_tool_pick(toolbox, THR_ANY_PROXY);
    char *agent = proxy && proxy->kind >= THR_PROXY_AGENT ? NULL : thr_tool_pick_agent(toolbox);
    char *body = agent ? agent : thr_furniture_pick_mover(toolbox);
    return body || !proxy ? body : g_strdup(proxy->place);
}

static gboolean in_box(const ThrToolbox *toolbox, vec3s spot, float height)
{
    vec2s pixel = pixel_above(&toolbox->viewpoint, spot, height);
    vec2s from_start = glms_vec2_sub(pixel, toolbox->gesture.start.pixel);
    vec2s from_end = glms_vec2_sub(pixel, toolbox->gesture.now.pixel);
    return spot.z <= toolbox->viewpoint.cut && from_start.x * from_end.x <= 0 &&
           from_start.y * from_end.y <= 0;
}

static gboolean is_boxed(const ThrToolbox *toolbox, const ThrProxy *proxy)
{
    if (proxy->kind == THR_PROXY_CAMERA)
        return in_box(toolbox, thr_proxy_spot(proxy, 0), proxy->height);
    for (guint i = 0; i < proxy->line->len; i++) {
        if (!in_box(toolbox, thr_proxy_spot(proxy, i), 0))
            return FALSE;
    }
    return TRUE;
}

/* Items that lie wholly in the box; or when there are none, or with Ctrl, the agents in it. */
static void select_box(ThrToolbox *toolbox)
{
    g_autoptr(GPtrArray) places = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len && !toolbox->gesture.now.control; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        if (!proxy->locked && proxy->kind != THR_PROXY_SET && proxy->kind != THR_PROXY_MARK &&
            proxy->kind != THR_PROXY_COURTYARD && proxy->kind != THR_PROXY_HOLE &&
            is_boxed(toolbox, proxy))
            g_ptr_array_add(places, g_strdup(proxy->place));
    }
    const ThrResult *result = thr_live_result(toolbox->live);
    g_autofree ThrTrackSample *samples = places->len ? NULL : thr_toolbox_read_crowd(toolbox, TRUE);
    for (guint i = 0; samples && i < result->cast->actor_count; i++) {
        if (samples[i].action != THR_ACTION_ABSENT &&
            in_box(toolbox, feet_of(&samples[i]), BODY_HEIGHT / 2))
            g_ptr_array_add(places, thr_result_place(result, i));
    }
    const char *const nothing[] = {NULL};
    thr_project_select_all(toolbox->project,
                           places->len ? (const char *const *)places->pdata : nothing,
                           toolbox->gesture.now.shift ? THR_SELECT_ADD : THR_SELECT_ONLY);
}

/* Stores the selected agents' positions as the gesture's points, and the pivot as its anchor. */
static void begin_transform(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    const ThrResult *result = thr_live_result(toolbox->live);
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    g_autofree ThrTrackSample *samples = thr_toolbox_read_crowd(toolbox, FALSE);
    ThrBox box = THR_BOX_EMPTY;
    for (const char *const *place = thr_project_selection(toolbox->project); *place; place++) {
        int agent = thr_result_agent(result, *place);
        if (samples && agent >= 0 && samples[agent].action != THR_ACTION_ABSENT) {
            g_array_append_vals(gesture->points, &(vec2s){{samples[agent].x, samples[agent].y}}, 1);
            thr_box_add(&box, feet_of(&samples[agent]));
        }
        for (guint i = 0; agent < 0 && i < proxies->len; i++) {
            if (thr_place_within(g_array_index(proxies, ThrProxy, i).place, *place))
                thr_proxy_bound(&g_array_index(proxies, ThrProxy, i), &box);
        }
    }
    gesture->anchor =
        box.low.x <= box.high.x ? glms_vec2(glms_vec3_center(box.low, box.high)) : gesture->from;
}

/* A rotation about a pivot, in radians, and then a translation, in metres. */
typedef struct {
    vec2s pivot;
    float turn;
    vec2s shift;
    const double *origin;
} Transform2D;

static Transform2D drag_transform(const ThrToolbox *toolbox)
{
    const ThrGesture *gesture = &toolbox->gesture;
    Transform2D transform = {.pivot = gesture->anchor, .origin = toolbox->origin};
    vec2s now = thr_tool_ground(toolbox);
    if (toolbox->tool == &thr_rotate_tool) {
        vec2s before = glms_vec2_sub(gesture->from, transform.pivot);
        vec2s after = glms_vec2_sub(now, transform.pivot);
        transform.turn = atan2f(glms_vec2_cross(before, after), glms_vec2_dot(before, after));
        if (thr_tool_snaps(toolbox))
            transform.turn = TURN_STEP * roundf(transform.turn / TURN_STEP);
        return transform;
    }
    transform.shift = thr_tool_snap_to_grid(toolbox, glms_vec2_sub(now, gesture->from));
    if (gesture->now.shift)
        transform.shift.raw[fabsf(transform.shift.x) > fabsf(transform.shift.y)] = 0;
    return transform;
}

static vec2s moved(const Transform2D *transform, vec2s point)
{
    vec2s turned = glms_vec2_rotate(glms_vec2_sub(point, transform->pivot), transform->turn);
    return glms_vec2_add(glms_vec2_add(transform->pivot, turned), transform->shift);
}

static void turn_point(cJSON *point, const Transform2D *transform)
{
    double x, y;
    if (!thr_point_from_json(point, &x, &y))
        return;
    vec2s to = moved(transform, (vec2s){{x - transform->origin[0], y - transform->origin[1]}});
    g_autoptr(cJSON) json =
        thr_point_to_json(to.x + transform->origin[0], to.y + transform->origin[1]);
    for (int axis = 0; axis < 2; axis++)
        cJSON_ReplaceItemInArray(point, axis, cJSON_DetachItemFromArray(json, 0));
}

static void turn_value(const ThrField *field, G_GNUC_UNUSED cJSON *parent, cJSON *value,
                       gpointer transform)
{
    gboolean many = field->type == THR_FIELD_LINE || field->type == THR_FIELD_OUTLINE;
    for (cJSON *point = many ? value->child : NULL; point; point = point->next)
        turn_point(point, transform);
    if (field->type == THR_FIELD_POINT || field->type == THR_FIELD_POINT_3D)
        turn_point(value, transform);
}

/* Gives a modelled set its `turn`, and an `at` that then moves as any point does. */
static void turn_set(ThrProject *project, float turn)
{
    double degrees = 0;
    thr_json_number(thr_project_get(project, "ground.turn"), &degrees);
    degrees = round(100 * remainder(degrees + glm_deg(turn), 360)) / 100;
    if (turn != 0)
        thr_project_set(project, "ground.turn", degrees == 0 ? NULL : cJSON_CreateNumber(degrees));
    if (!thr_project_get(project, "ground.at"))
        thr_project_set(project, "ground.at", thr_point_to_json(0, 0));
}

static void move_items(ThrToolbox *toolbox, Transform2D transform)
{
    ThrProject *project = toolbox->project;
    for (const char *const *place = thr_project_selection(project); *place; place++) {
        g_autofree char *top = thr_place_top(*place);
        gboolean moves_with_top =
            !g_str_equal(top, *place) && thr_project_is_selected(project, top);
        if (thr_place_is_agent(*place, NULL, NULL) || moves_with_top || !**place ||
            !thr_place_record(*place) || thr_items_flag(project, *place, THR_ITEM_LOCKED))
            continue;
        if (g_str_equal(*place, "ground") && thr_project_get(project, "ground.mesh"))
            turn_set(project, transform.turn);
        if (transform.turn != 0)
            thr_place_walk(thr_place_find(thr_project_edit(project), *place),
                           thr_place_record(*place), turn_value, &transform);
        else if (transform.shift.x != 0 || transform.shift.y != 0)
            thr_items_shift(project, *place, transform.shift.x, transform.shift.y);
    }
}

/* An edit turns a track about where its agent enters, so that point is moved to make up for it. */
static void edit_agent(ThrToolbox *toolbox, const char *place, const Transform2D *transform)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    int agent = thr_result_agent(result, place);
    g_auto(ThrTrack) track = {0};
    if (agent < 0 || !thr_tracks_read_agents(result->tracks, agent, 1, &track, NULL) ||
        track.count == 0)
        return;
    vec2s entry = {{track.samples[0].x, track.samples[0].y}};
    vec2s shift = glms_vec2_sub(moved(transform, entry), entry);
    double x = 0, y = 0, degrees = 0;
    thr_point_from_json(thr_items_agent_edit(toolbox->project, place, "move"), &x, &y);
    thr_json_number(thr_items_agent_edit(toolbox->project, place, "turn"), &degrees);
    x += shift.x;
    y += shift.y;
    degrees = round(10 * remainder(degrees + glm_deg(transform->turn), 360)) / 10;
    thr_items_edit_agent(toolbox->project, place, "move",
                         hypot(x, y) < 1e-3 ? NULL : thr_point_to_json(x, y));
    thr_items_edit_agent(toolbox->project, place, "turn",
                         degrees == 0 ? NULL : cJSON_CreateNumber(degrees));
}

/* The gesture has a subject when a drag would move the selection, and none when it makes a box. */
static void press(ThrToolbox *toolbox)
{
    g_autofree char *place = pick(toolbox);
    ThrProject *project = toolbox->project;
    gboolean held = place && thr_project_is_selected(project, place);
    const char *const *selection = thr_project_selection(project);
    gboolean grabs =
        toolbox->tool == &thr_move_tool || (toolbox->tool == &thr_rotate_tool && !*selection);
    if (place && !held && grabs && !toolbox->gesture.now.shift)
        thr_project_select(project, place, THR_SELECT_ONLY);
    thr_tool_set_subject(toolbox, toolbox->tool == &thr_select_tool
                                      ? (held ? place : NULL)
                                      : *thr_project_selection(project));
    if (toolbox->gesture.subject)
        begin_transform(toolbox);
}

static void drag(ThrToolbox *toolbox)
{
    if (!toolbox->gesture.subject)
        return;
    thr_tool_redo_drag(toolbox, toolbox->tool == &thr_rotate_tool ? _("Rotate") : _("Move"));
    move_items(toolbox, drag_transform(toolbox));
    thr_project_notify(toolbox->project);
}

static void release(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    if (!gesture->dragged) {
        g_autofree char *place = pick(toolbox);
        thr_project_select(toolbox->project, place,
                           gesture->now.shift ? THR_SELECT_TOGGLE : THR_SELECT_ONLY);
    } else if (gesture->subject) {
        Transform2D transform = drag_transform(toolbox);
        for (const char *const *place = thr_project_selection(toolbox->project); *place; place++)
            edit_agent(toolbox, *place, &transform);
    } else {
        select_box(toolbox);
    }
    thr_tool_set_subject(toolbox, NULL);
    g_array_set_size(gesture->points, 0);
}

static void sketch_transform(ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    const ThrPen pen = {THR_SELECTED_COLOUR, 1.5f, TRUE};
    Transform2D transform = drag_transform(toolbox);
    ThrPoints agents = thr_points_of(toolbox->gesture.points);
    for (guint i = 0; i < agents.count; i++) {
        vec3s to = thr_at_height(moved(&transform, agents.items[i]), 0);
        thr_draw_list_line(draw_list, thr_at_height(agents.items[i], 0), to, pen);
        thr_draw_list_dot(draw_list, to, (ThrPen){THR_SELECTED_COLOUR, 8, TRUE});
    }
    vec3s pointer = thr_at_height(thr_tool_ground(toolbox), 0);
    if (toolbox->tool == &thr_rotate_tool) {
        thr_draw_list_line(draw_list, thr_at_height(transform.pivot, 0), pointer, pen);
        thr_draw_list_label(draw_list, pointer, THR_READOUT_COLOUR, "%.0f°",
                            glm_deg(transform.turn));
    } else {
        thr_draw_list_label(draw_list, pointer, THR_READOUT_COLOUR, _("%.2f m"),
                            glms_vec2_norm(transform.shift));
    }
}

static void draw_list(ThrToolbox *toolbox, ThrDrawList *into)
{
    const ThrGesture *gesture = &toolbox->gesture;
    if (gesture->dragged && gesture->subject) {
        sketch_transform(toolbox, into);
    } else if (gesture->dragged) {
        vec2s a = gesture->start.pixel;
        vec2s b = gesture->now.pixel;
        const vec2s pixels[] = {a, {{b.x, a.y}}, b, {{a.x, b.y}}, a};
        for (int i = 0; i < 4; i++) {
            thr_draw_list_line(into, thr_viewpoint_unproject(&toolbox->viewpoint, pixels[i]),
                               thr_viewpoint_unproject(&toolbox->viewpoint, pixels[i + 1]),
                               (ThrPen){THR_SELECTED_COLOUR, 1.5f, TRUE});
        }
    }
}

#define SELECTING .press = press, .drag = drag, .release = release, .draw_list = draw_list

const ThrTool thr_select_tool = {
    .name = "select",
    .label = N_("Select"),
    .hint =
        N_("Click or drag a box. The right or middle button orbits, or with Shift pans; the wheel "
           "zooms"),
    .key = "v",
    SELECTING,
};

const ThrTool thr_move_tool = {
    .name = "move",
    .label = N_("Move"),
    .hint = N_("Drag items or agents. Shift keeps to an axis; Ctrl switches snapping"),
    .key = "g",
    SELECTING,
};

const ThrTool thr_rotate_tool = {
    .name = "rotate",
    .label = N_("Rotate"),
    .hint = N_("Drag round the selection to turn it. Ctrl switches snapping"),
    .key = "r",
    SELECTING,
};
