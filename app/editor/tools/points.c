/* Dragging, inserting and deleting the points of selected lines and outlines. */
#include "app/editor/tools/tool.h"

typedef struct {
    const ThrProxy *proxy;
    int index;
    gboolean inserts;
    vec3s spot;
} Handle;

static char *points_place(const ThrProxy *proxy)
{
    return thr_place_member(proxy->place, thr_proxy_styles[proxy->kind].points_key);
}

/* Its points can be moved, but not inserted or deleted. */
static gboolean has_set_points(const ThrProxy *proxy)
{
    return proxy->kind == THR_PROXY_ESCALATOR || proxy->kind == THR_PROXY_MOVER;
}

static char *point_place(const ThrProxy *proxy, int index)
{
    if (proxy->kind == THR_PROXY_MOVER)
        return g_strdup_printf("%s.keys[%d].at", proxy->place, index);
    if (has_set_points(proxy))
        return thr_place_member(proxy->place, index ? "to" : "from");
    g_autofree char *list = points_place(proxy);
    return thr_place_item(list, index);
}

static GArray *read_points(const ThrToolbox *toolbox, const ThrProxy *proxy)
{
    if (proxy->kind == THR_PROXY_MOVER) {
        const ThrScene *scene = thr_project_scene(toolbox->project);
        const ThrMover *mover = &scene->movers.items[thr_place_index(proxy->place)];
        GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
        for (guint i = 0; i < mover->keys.count; i++)
            g_array_append_vals(points, (vec2s[]){glms_vec2(mover->keys.items[i].at)}, 1);
        return points;
    }
    if (has_set_points(proxy))
        return g_array_copy(proxy->line);
    g_autofree char *place = points_place(proxy);
    return thr_tool_read_points(toolbox, place);
}

static vec3s on_proxy(const ThrProxy *proxy, vec2s point)
{
    return thr_at_height(point, thr_proxy_level(proxy, point));
}

/* Infinite for a spot that is cut away. */
static float pixels_to(const ThrToolbox *toolbox, vec3s spot)
{
    vec2s pixel =
        thr_viewpoint_to_pixel_on(&toolbox->viewpoint, (vec3s){{spot.x, spot.y, 0}}, spot.z);
    return spot.z > toolbox->viewpoint.cut ? INFINITY
                                           : glms_vec2_distance(pixel, toolbox->gesture.now.pixel);
}

static gboolean is_editable(const ThrToolbox *toolbox, const ThrProxy *proxy)
{
    return proxy && (thr_proxy_styles[proxy->kind].points_key || has_set_points(proxy)) &&
           !proxy->locked && thr_project_is_selected(toolbox->project, proxy->place);
}

/* The index for a point inserted at `on`. A spline strays from its chords, so the control points
 * before it are counted along the curve. */
static int insertion_index(const ThrProxy *proxy, ThrPoints points, ThrNearest on)
{
    ThrPoints line = thr_points_of(proxy->line);
    if (proxy->kind != THR_PROXY_PATH)
        return (int)thr_stroke_nearest(points, proxy->closed, on.point).segment + 1;
    guint index = 1;
    for (guint at = 0; at <= on.segment && index < points.count; at++) {
        ThrPoints step = {line.items + at, 2};
        ThrNearest passing = thr_stroke_nearest(step, FALSE, points.items[index]);
        float size = thr_stroke_length(step);
        index +=
            passing.distance < size / 2 &&
            (at < on.segment || passing.arc_length < glms_vec2_distance(line.items[at], on.point));
    }
    return (int)index;
}

/* A point near the pointer, or else a place for a new one; without either it has no proxy. */
static Handle find_handle(ThrToolbox *toolbox)
{
    Handle handle = {0};
    float nearest = 2 * THR_HANDLE_PIXELS;
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        if (!is_editable(toolbox, proxy))
            continue;
        g_autoptr(GArray) points = read_points(toolbox, proxy);
        for (guint k = 0; k < points->len; k++) {
            vec3s spot = on_proxy(proxy, g_array_index(points, vec2s, k));
            float pixels = pixels_to(toolbox, spot);
            if (pixels < MIN(nearest, THR_HANDLE_PIXELS)) {
                nearest = pixels;
                handle = (Handle){.proxy = proxy, .index = (int)k, .inserts = FALSE, .spot = spot};
            }
        }
        vec3s spot = thr_proxy_spot_at(proxy, &toolbox->viewpoint, toolbox->gesture.now.pixel);
        ThrNearest on =
            thr_stroke_nearest(thr_points_of(proxy->line), proxy->closed, glms_vec2(spot));
        float behind_points = THR_HANDLE_PIXELS + pixels_to(toolbox, spot);
        if (behind_points < nearest && !has_set_points(proxy)) {
            nearest = behind_points;
            handle = (Handle){.proxy = proxy,
                              .index = insertion_index(proxy, thr_points_of(points), on),
                              .inserts = TRUE,
                              .spot = spot};
        }
    }
    return handle;
}

/* Whether each of its points says which floor it is on. */
static gboolean spans_floors(const ThrToolbox *toolbox, const ThrProxy *proxy)
{
    if (has_set_points(proxy))
        return TRUE;
    g_autofree char *list = points_place(proxy);
    const cJSON *points = thr_project_get(toolbox->project, list);
    for (const cJSON *point = points ? points->child : NULL; point; point = point->next) {
        if (cJSON_GetArraySize(point) > 2)
            return TRUE;
    }
    return FALSE;
}

/* Without a terrain to measure a new height on, the point keeps the one that it had. */
static cJSON *point_json(const ThrToolbox *toolbox, vec2s point, const char *old_place)
{
    const ThrGesture *gesture = &toolbox->gesture;
    if (toolbox->viewpoint.terrain && gesture->footing == THR_FOOTING_FOLLOWS)
        return thr_tool_spot_json(toolbox, point, gesture->level);
    cJSON *json = thr_tool_point_json(toolbox, point);
    const cJSON *z = cJSON_GetArrayItem(thr_project_get(toolbox->project, old_place), 2);
    if (z)
        cJSON_AddItemToArray(json, cJSON_Duplicate(z, FALSE));
    return json;
}

static void put_point(ThrToolbox *toolbox, vec2s point)
{
    const ThrGesture *gesture = &toolbox->gesture;
    const ThrProxy *proxy = thr_proxies_find(thr_toolbox_proxies(toolbox), gesture->subject);
    if (!proxy)
        return;
    g_autofree char *item = point_place(proxy, gesture->index);
    g_autofree char *list = thr_place_parent(item);
    thr_tool_redo_drag(toolbox, gesture->inserts ? _("Insert Point") : _("Move Point"));
    if (gesture->inserts)
        thr_project_insert(toolbox->project, list, gesture->index,
                           point_json(toolbox, point, item));
    else
        thr_project_set(toolbox->project, item, point_json(toolbox, point, item));
    thr_project_notify(toolbox->project);
}

static void press(ThrToolbox *toolbox)
{
    Handle handle = find_handle(toolbox);
    thr_tool_set_subject(toolbox, handle.proxy ? handle.proxy->place : NULL);
    toolbox->gesture.index = handle.proxy ? handle.index : -1;
    toolbox->gesture.inserts = handle.inserts;
    if (handle.proxy) {
        gboolean follows = spans_floors(toolbox, handle.proxy);
        toolbox->gesture.footing = follows ? THR_FOOTING_FOLLOWS : THR_FOOTING_HOLDS;
        toolbox->gesture.floor = thr_floor_of_spot(toolbox->viewpoint.terrain, handle.spot);
        toolbox->gesture.level = handle.spot.z;
    }
    if (handle.inserts) {
        put_point(toolbox, glms_vec2(handle.spot));
    } else if (!handle.proxy) {
        const ThrProxy *proxy =
            thr_tool_pick(toolbox, ~(1u << THR_PROXY_MARK | 1u << THR_PROXY_AGENT));
        thr_project_select(toolbox->project, proxy ? proxy->place : NULL,
                           toolbox->gesture.now.shift ? THR_SELECT_TOGGLE : THR_SELECT_ONLY);
    }
}

static void drag(ThrToolbox *toolbox)
{
    put_point(toolbox, thr_tool_snapped(toolbox));
}

/* The last two points of a line stay, and the last three of an outline. */
static gboolean erase(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    const ThrProxy *proxy = thr_proxies_find(thr_toolbox_proxies(toolbox), gesture->subject);
    if (!is_editable(toolbox, proxy) || has_set_points(proxy) || gesture->index < 0)
        return FALSE;
    g_autofree char *list = points_place(proxy);
    g_autofree char *item = thr_place_item(list, gesture->index);
    int left = cJSON_GetArraySize(thr_project_get(toolbox->project, list)) - 1;
    if (left >= (thr_proxy_styles[proxy->kind].encloses ? 3 : 2) && gesture->index <= left) {
        thr_project_begin(toolbox->project, _("Delete Point"));
        thr_project_set(toolbox->project, item, NULL);
        thr_project_end(toolbox->project);
        gesture->index = MAX(gesture->index - 1, 0);
    }
    return TRUE;
}

static void sketch_handles(ThrToolbox *toolbox, const ThrProxy *proxy, ThrDrawList *draw_list)
{
    const ThrGesture *gesture = &toolbox->gesture;
    g_autoptr(GArray) array = read_points(toolbox, proxy);
    ThrPoints points = thr_points_of(array);
    int active = g_strcmp0(proxy->place, gesture->subject) == 0 ? gesture->index : -1;
    for (guint i = 0; i < points.count; i++) {
        ThrPen pen = {(int)i == active ? THR_SELECTED_COLOUR : 0xffffffff, 8, TRUE};
        draw_list->floor = thr_proxy_level(proxy, points.items[i]);
        thr_draw_list_dot(draw_list, thr_at_height(points.items[i], 0), pen);
        guint next = (i + 1) % points.count;
        if (gesture->dragged && ((int)i == active || (int)next == active) &&
            (next > 0 || proxy->closed)) {
            thr_draw_list_label(
                draw_list,
                thr_at_height(glms_vec2_lerp(points.items[i], points.items[next], 0.5f), 0),
                THR_READOUT_COLOUR, _("%.2f m"),
                glms_vec2_distance(points.items[i], points.items[next]));
        }
    }
}

static void draw_list(ThrToolbox *toolbox, ThrDrawList *into)
{
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len; i++) {
        if (is_editable(toolbox, &g_array_index(proxies, ThrProxy, i)))
            sketch_handles(toolbox, &g_array_index(proxies, ThrProxy, i), into);
    }
    Handle handle = find_handle(toolbox);
    into->floor = handle.spot.z;
    if (handle.proxy && toolbox->gesture.hovering && !toolbox->gesture.pressed)
        thr_draw_list_dot(into, thr_at_height(glms_vec2(handle.spot), 0),
                          (ThrPen){0xffd9a8ff, handle.inserts ? 6 : 11, TRUE});
}

const ThrTool thr_points_tool = {
    .name = "points",
    .label = N_("Edit Points"),
    .hint =
        N_("Click an item, then drag its points. Click its line to insert one; Delete removes one"),
    .key = "e",
    .press = press,
    .drag = drag,
    .erase = erase,
    .draw_list = draw_list,
};
