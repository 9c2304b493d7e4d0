/* Directing the crowd: placing agents, and giving goals, marks and tags. */
#include "app/editor/tools/tool.h"
#include "base/random.h"
#include "sim/scene/actions.h"

#define BRUSH_PIXELS 22.0f
#define PAINTED_SPACING 0.9f /* metres */
#define TRIES_PER_DAB 12
#define MIN_MARK 0.3f

const ThrToolChoice thr_tag_choices[] = {
    {"dining", N_("Dining")},
    {"shopping", N_("Shopping")},
    {"entertainment", N_("Entertainment")},
    {"other", N_("Other")},
    {NULL},
};

/* The group of what was selected last, or NULL. */
static char *selected_group(const ThrToolbox *toolbox)
{
    char *group = NULL;
    for (const char *const *place = thr_project_selection(toolbox->project); *place; place++) {
        if (g_str_has_prefix(*place, "groups[")) {
            g_free(group);
            group = thr_place_top(*place);
        }
    }
    return group;
}

static float brush_radius(const ThrToolbox *toolbox)
{
    return MAX(BRUSH_PIXELS * thr_tool_scale(toolbox), PAINTED_SPACING);
}

static gboolean is_free(ThrToolbox *toolbox, vec2s spot)
{
    const ThrTerrain *terrain = toolbox->viewpoint.terrain;
    float level = thr_terrain_level(terrain, spot, toolbox->gesture.floor);
    if (!thr_floor_exists(terrain, thr_at_height(spot, level)))
        return FALSE;
    ThrPoints painted = thr_points_of(toolbox->gesture.points);
    for (guint i = 0; i < painted.count; i++) {
        if (glms_vec2_distance(painted.items[i], spot) < PAINTED_SPACING)
            return FALSE;
    }
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        ThrPoints line = thr_points_of(proxy->line);
        if (proxy->kind != THR_PROXY_GROUND &&
            fabsf(thr_terrain_level(terrain, spot, proxy->floor) - level) > FLOOR_GAP)
            continue;
        if ((proxy->kind == THR_PROXY_AGENT &&
             glms_vec2_distance(line.items[0], spot) < PAINTED_SPACING) ||
            (proxy->kind == THR_PROXY_BUILDING && thr_stroke_encloses(line, spot)) ||
            (proxy->kind == THR_PROXY_GROUND && !thr_stroke_encloses(line, spot)))
            return FALSE;
    }
    return TRUE;
}

/* Dabs lie a quarter of the brush apart along the drag, so that its speed does not count. */
static void paint_agents(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    float radius = brush_radius(toolbox);
    vec2s to = thr_tool_ground(toolbox);
    while (glms_vec2_distance(gesture->from, to) > radius / 4) {
        for (guint i = 0; i < TRIES_PER_DAB; i++) {
            guint32 key = thr_hash(thr_hash((guint32)lroundf(100 * gesture->from.x),
                                            (guint32)lroundf(100 * gesture->from.y)),
                                   i);
            vec2s out = {{radius * sqrtf(thr_random_unit(key)), 0}};
            vec2s spot = glms_vec2_add(
                gesture->from, glms_vec2_rotate(out, THR_TAU * thr_random_unit(thr_hash(key, 1))));
            if (is_free(toolbox, spot))
                g_array_append_val(gesture->points, spot);
        }
        gesture->from = glms_vec2_add(
            gesture->from, glms_vec2_scale_as(glms_vec2_sub(to, gesture->from), radius / 4));
    }
}

static void place_agents(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    if (!gesture->dragged)
        g_array_append_val(gesture->points, gesture->from);
    if (gesture->points->len == 0)
        return;
    thr_project_begin(toolbox->project, _("Place Agents"));
    g_autofree char *group = selected_group(toolbox);
    if (!group)
        group = thr_items_add(toolbox->project, "groups", cJSON_CreateObject());
    g_autofree char *list = thr_place_member(group, "agents");
    for (guint i = 0; i < gesture->points->len; i++) {
        cJSON *agent = cJSON_CreateObject();
        cJSON_AddItemToObject(
            agent, "at",
            thr_tool_spot_json(toolbox, g_array_index(gesture->points, vec2s, i), gesture->floor));
        thr_project_insert(toolbox->project, list, -1, agent);
    }
    thr_project_end(toolbox->project);
    g_array_set_size(gesture->points, 0);
}

static void sketch_agents(ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    const ThrGesture *gesture = &toolbox->gesture;
    guint32 colour = thr_proxy_styles[THR_PROXY_AGENT].colour;
    vec3s pointer = thr_at_height(thr_tool_ground(toolbox), 0);
    for (guint i = 0; i < gesture->points->len; i++)
        thr_draw_list_dot(draw_list, thr_at_height(g_array_index(gesture->points, vec2s, i), 0),
                          (ThrPen){colour, 6, TRUE});
    if (gesture->hovering)
        thr_draw_list_circle(draw_list, pointer, gesture->dragged ? brush_radius(toolbox) : 0.25f,
                             (ThrPen){colour, 1.5f, TRUE});
    if (gesture->dragged)
        thr_draw_list_label(draw_list, pointer, THR_READOUT_COLOUR, "%u", gesture->points->len);
}

#define PLACES (1u << THR_PROXY_AREA | 1u << THR_PROXY_BUILDING)

static void sketch_hovered(const ThrProxy *proxy, ThrDrawList *draw_list)
{
    if (proxy)
        thr_draw_list_polyline(draw_list, thr_proxy_line(proxy), proxy->closed, proxy->height,
                               (ThrPen){0xffffffff, 3, TRUE});
}

/* Snapping must not take a goal over the edge of its floor. */
static vec2s snapped_on_floor(ThrToolbox *toolbox)
{
    vec2s point = thr_tool_snapped(toolbox);
    return thr_floor_exists(toolbox->viewpoint.terrain,
                            thr_at_height(point, toolbox->gesture.level))
               ? point
               : thr_tool_ground(toolbox);
}

/* With Shift, the goal is one more stop. */
static void give_goal(ThrToolbox *toolbox)
{
    ThrProject *project = toolbox->project;
    const ThrProxy *proxy = thr_tool_pick(toolbox, PLACES);
    g_autoptr(cJSON) goal =
        proxy && proxy->name
            ? cJSON_CreateString(proxy->name)
            : thr_tool_spot_json(toolbox, snapped_on_floor(toolbox), toolbox->gesture.floor);
    thr_project_begin(project, _("Set Goal"));
    for (const char *const *place = thr_project_selection(project); *place; place++) {
        if (!g_str_has_prefix(*place, "groups["))
            continue;
        g_autofree char *owner =
            thr_place_is_agent(*place, NULL, NULL) ? thr_place_top(*place) : g_strdup(*place);
        g_autofree char *to = thr_place_member(owner, "to");
        const cJSON *old = toolbox->gesture.now.shift ? thr_project_get(project, to) : NULL;
        cJSON *value = cJSON_Duplicate(old ? old : goal, TRUE);
        if (old && (!cJSON_IsArray(old) || thr_point_from_json(old, &(double){0}, &(double){0}))) {
            cJSON *stops = cJSON_CreateArray();
            cJSON_AddItemToArray(stops, value);
            value = stops;
        }
        if (old &&
            !cJSON_Compare(cJSON_GetArrayItem(value, cJSON_GetArraySize(value) - 1), goal, TRUE))
            cJSON_AddItemToArray(value, cJSON_Duplicate(goal, TRUE));
        thr_project_set(project, to, value);
    }
    thr_project_end(project);
}

static void sketch_goal(ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    if (!toolbox->gesture.hovering)
        return;
    g_autofree char *group = selected_group(toolbox);
    vec3s pointer = thr_at_height(thr_tool_ground(toolbox), 0);
    if (group)
        sketch_hovered(thr_tool_pick(toolbox, PLACES), draw_list);
    else
        thr_draw_list_label(draw_list, pointer, THR_READOUT_COLOUR, "%s",
                            _("Select a group first"));
}

/* A second click takes the tag off again. */
static void toggle_tag(ThrToolbox *toolbox)
{
    const ThrProxy *proxy = thr_tool_pick(toolbox, PLACES);
    if (!proxy)
        return;
    const ThrScene *scene = thr_project_scene(toolbox->project);
    int index = thr_place_index(proxy->place);
    const ThrNames *old = proxy->kind == THR_PROXY_AREA ? &scene->areas.items[index].tags
                                                        : &scene->buildings.items[index].tags;
    const char *tag = thr_toolbox_choice(toolbox);
    g_autoptr(cJSON) tags = cJSON_CreateArray();
    for (guint i = 0; i < old->count; i++) {
        if (!g_str_equal(old->items[i], tag))
            cJSON_AddItemToArray(tags, cJSON_CreateString(old->items[i]));
    }
    if (cJSON_GetArraySize(tags) == (int)old->count)
        cJSON_AddItemToArray(tags, cJSON_CreateString(tag));
    g_autofree char *place = thr_place_member(proxy->place, "tags");
    thr_project_begin(toolbox->project, _("Tag"));
    thr_project_select(toolbox->project, proxy->place, THR_SELECT_ONLY);
    thr_project_set(toolbox->project, place, tags->child ? g_steal_pointer(&tags) : NULL);
    thr_project_end(toolbox->project);
}

static void sketch_tag(ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    if (toolbox->gesture.hovering)
        sketch_hovered(thr_tool_pick(toolbox, PLACES), draw_list);
}

static void press_path(ThrToolbox *toolbox)
{
    const ThrProxy *path = thr_tool_pick(toolbox, 1u << THR_PROXY_PATH);
    thr_tool_set_subject(toolbox, path ? path->place : NULL);
}

/* From and to, in metres along the path and to a tenth. */
static vec2s marked_stretch(const ThrToolbox *toolbox, const ThrProxy *path)
{
    ThrPoints line = thr_points_of(path->line);
    float one = roundf(10 * thr_stroke_nearest(line, FALSE, toolbox->gesture.from).arc_length) / 10;
    float other =
        roundf(10 * thr_stroke_nearest(line, FALSE, thr_tool_ground(toolbox)).arc_length) / 10;
    return (vec2s){{MIN(one, other), MAX(MAX(one, other), MIN(one, other) + MIN_MARK)}};
}

static void add_mark(ThrToolbox *toolbox)
{
    const ThrProxy *path = thr_proxies_find(thr_toolbox_proxies(toolbox), toolbox->gesture.subject);
    if (!path)
        return;
    vec2s stretch = marked_stretch(toolbox, path);
    cJSON *mark = cJSON_CreateObject();
    cJSON_AddNumberToObject(mark, "from", round(10 * (double)stretch.x) / 10);
    cJSON_AddNumberToObject(mark, "to", round(10 * (double)stretch.y) / 10);
    cJSON_AddStringToObject(mark, "action", thr_toolbox_choice(toolbox));
    g_autofree char *list = thr_place_member(path->place, "marks");
    g_free(thr_items_add(toolbox->project, list, mark));
    thr_tool_set_subject(toolbox, NULL);
}

static void sketch_mark(ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    guint32 colour = thr_proxy_styles[THR_PROXY_MARK].colour;
    const ThrProxy *path = thr_proxies_find(thr_toolbox_proxies(toolbox), toolbox->gesture.subject);
    if (path) {
        vec2s stretch = marked_stretch(toolbox, path);
        g_autoptr(GArray) line = thr_proxy_stretch(path, stretch.x, stretch.y);
        thr_draw_list_band(draw_list, thr_points_of(line), path->width,
                           thr_with_alpha(colour, 0.45f));
        thr_draw_list_label(draw_list, thr_at_height(thr_tool_ground(toolbox), 0),
                            THR_READOUT_COLOUR, _("%.2f m"), stretch.y - stretch.x);
    } else if (toolbox->gesture.hovering && (path = thr_tool_pick(toolbox, 1u << THR_PROXY_PATH))) {
        ThrNearest on =
            thr_stroke_nearest(thr_points_of(path->line), FALSE, thr_tool_ground(toolbox));
        thr_draw_list_dot(draw_list, thr_at_height(on.point, 0), (ThrPen){colour, 8, TRUE});
    }
}

static ThrToolChoice mark_choices[THR_MAX_ACTION_TYPES];

/* Runs at start-up, because tools are constant data. */
__attribute__((constructor)) static void list_mark_choices(void)
{
    ThrToolChoice *choice = mark_choices;
    for (const ThrActionType *type = thr_action_types; type->name; type++) {
        if (type->label)
            *choice++ = (ThrToolChoice){type->name, type->label};
    }
}

const ThrTool thr_agents_tool = {
    .name = "agents",
    .label = N_("Place Agents"),
    .hint =
        N_("Click to place one, or drag to paint many. They join the selected group, or a new one"),
    .key = "n",
    .drag = paint_agents,
    .release = place_agents,
    .draw_list = sketch_agents,
};

const ThrTool thr_goal_tool = {
    .name = "goal",
    .label = N_("Set Goal"),
    .hint = N_(
        "Click the area, building or spot that the selected group should go to. Shift adds a stop"),
    .key = "d",
    .release = give_goal,
    .draw_list = sketch_goal,
};

const ThrTool thr_mark_tool = {
    .name = "mark",
    .label = N_("Mark Path"),
    .hint = N_("Drag along the stretch of a path on which people should do this"),
    .key = "m",
    .choices = mark_choices,
    .open_choice = TRUE,
    .footing = THR_FOOTING_FOLLOWS,
    .press = press_path,
    .release = add_mark,
    .draw_list = sketch_mark,
};

const ThrTool thr_tag_tool = {
    .name = "tag",
    .label = N_("Tag"),
    .hint = N_("Click a building or an area to give it this tag, and again to take it off"),
    .key = "t",
    .choices = thr_tag_choices,
    .open_choice = TRUE,
    .release = toggle_tag,
    .draw_list = sketch_tag,
};
