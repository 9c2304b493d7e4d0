#include "app/editor/tools/layout.h"

#include "app/editor/tools/furniture.h"
#include "app/editor/tools/seating.h"
#include "app/editor/tools/tool.h"
#include "sim/world/triangulation.h"

/* These constants are chosen by eye. */
#define ARROW_EVERY_PIXELS 70.0f
#define ARROW_PIXELS 9.0f
#define CAMERA_PIXELS 26
#define MIN_LABELLED_PIXELS 40
#define PROBLEM_COLOUR 0xc01c28ff
#define PROBLEM_RADIUS 0.6f /* metres */
#define MAX_TRACKS_SHOWN 40
#define MAX_TRACK_POINTS 500
#define TRACK_SECONDS_PER_POINT 0.25

guint32 thr_event_colour(ThrEventKind kind)
{
    return kind == THR_EVENT_FLEE ? 0xc01c28ff : 0xb07c00ff;
}

static vec2s middle_of(ThrPoints points)
{
    ThrBox box = THR_BOX_EMPTY;
    for (guint i = 0; i < points.count; i++)
        thr_box_add(&box, thr_at_height(points.items[i], 0));
    return glms_vec2(glms_vec3_center(box.low, box.high));
}

static float scale_at(const ThrViewpoint *viewpoint, vec2s point)
{
    return thr_viewpoint_scale(viewpoint, thr_at_height(point, 0));
}

static void sketch_route(const ThrViewpoint *viewpoint, ThrPoints line, ThrPen pen,
                         ThrDrawList *draw_list)
{
    float scale = scale_at(viewpoint, glms_vec2(viewpoint->target));
    g_autoptr(GArray) few = thr_stroke_simplify(line, MIN(0.3f * scale, 0.03f));
    thr_draw_list_polyline(draw_list, line.heights ? line : thr_points_of(few), FALSE, 0, pen);
    float since = 0;
    for (guint i = 1; i < line.count; i++) {
        vec2s step = glms_vec2_sub(line.items[i], line.items[i - 1]);
        since += glms_vec2_norm(step);
        if (since > ARROW_EVERY_PIXELS * scale || i + 1 == line.count) {
            draw_list->floor = line.heights ? line.heights[i] : NAN;
            thr_draw_list_arrowhead(draw_list, line.items[i], step, MIN(ARROW_PIXELS * scale, 2),
                                    pen);
            since = 0;
        }
    }
}

static void sketch_area(ThrProxy *proxy, guint32 colour, ThrDrawList *draw_list)
{
    if (!proxy->fill) {
        ThrPoints outline = thr_points_of(proxy->line);
        g_autoptr(ThrShape) shape = thr_shape_from_outline(&outline);
        proxy->fill = thr_shape_triangles(shape);
    }
    thr_draw_list_triangles(draw_list, (const vec2s *)proxy->fill->data, proxy->fill->len, colour);
}

static void sketch_camera(const ThrViewpoint *viewpoint, const ThrProxy *proxy, ThrPen pen,
                          ThrDrawList *draw_list)
{
    ThrPoints line = thr_points_of(proxy->line);
    vec3s at = thr_at_height(line.items[0], proxy->height);
    /* The one that is being looked through would fill the view. */
    if (glms_vec3_distance(at, thr_viewpoint_scene_camera(viewpoint).at) < 1)
        return;
    vec2s ahead = glms_vec2_scale_as(glms_vec2_sub(line.items[1], line.items[0]),
                                     CAMERA_PIXELS * thr_viewpoint_scale(viewpoint, at));
    vec2s corners[] = {line.items[0], glms_vec2_add(line.items[0], glms_vec2_rotate(ahead, 0.45f)),
                       glms_vec2_add(line.items[0], glms_vec2_rotate(ahead, -0.45f))};
    thr_draw_list_polyline(draw_list, (ThrPoints){corners, 3}, TRUE, proxy->height, pen);
    thr_draw_list_dot(draw_list, at, (ThrPen){pen.colour, 8, pen.on_top});
}

static void sketch_proxy(const ThrViewpoint *viewpoint, ThrProxy *proxy, gboolean selected,
                         ThrDrawList *draw_list)
{
    guint32 own = thr_proxy_styles[proxy->kind].colour;
    ThrPen pen = {selected ? THR_SELECTED_COLOUR : own, selected ? 2.5f : 1.5f,
                  selected || viewpoint->plan};
    ThrPoints line = thr_proxy_line(proxy);
    pen.on_top &= selected || !thr_floor_is_covered(viewpoint->terrain, thr_proxy_spot(proxy, 0),
                                                    viewpoint->cut);
    draw_list->floor = proxy->floor;
    /* In perspective the layout is faded, so that the crowd stands out. */
    if (!selected && !viewpoint->plan)
        pen = (ThrPen){thr_with_alpha(own, 0.6f), 1.2f};
    switch (proxy->kind) {
    case THR_PROXY_AREA:
        if (selected || viewpoint->plan)
            sketch_area(proxy, thr_with_alpha(own, selected ? 0.2f : 0.07f), draw_list);
        thr_draw_list_polyline(draw_list, line, TRUE, 0, pen);
        break;
    case THR_PROXY_GUIDE:
    case THR_PROXY_PATH:
        thr_draw_list_band(draw_list, line, proxy->width,
                           thr_with_alpha(own, selected ? 0.22f : 0.13f));
        pen.on_top = selected && viewpoint->plan;
        sketch_route(viewpoint, line, pen, draw_list);
        break;
    case THR_PROXY_ESCALATOR:
        pen.on_top = selected || viewpoint->plan;
        sketch_route(viewpoint, line, pen, draw_list);
        break;
    case THR_PROXY_MARK:
        thr_draw_list_band(draw_list, line, proxy->width, thr_with_alpha(pen.colour, 0.35f));
        break;
    case THR_PROXY_SEATING:
        if (selected || viewpoint->plan) {
            thr_draw_list_polyline(draw_list, line, proxy->closed, 0, pen);
            thr_seating_sketch_front(viewpoint, line, proxy->closed, pen, draw_list);
        }
        break;
    case THR_PROXY_SEAT:
    case THR_PROXY_AGENT:
        thr_draw_list_dot(draw_list, thr_at_height(line.items[0], 0),
                          (ThrPen){pen.colour, selected ? 7 : 4, selected});
        break;
    case THR_PROXY_CAMERA:
        sketch_camera(viewpoint, proxy, pen, draw_list);
        break;
    default: /* the set's mesh already shows these */
        if (selected)
            thr_draw_list_polyline(draw_list, line, proxy->closed, 0, pen);
        if (selected && proxy->height > 0 && !viewpoint->plan)
            thr_draw_list_polyline(draw_list, line, proxy->closed, proxy->height, pen);
    }
}

static void label_proxy(const ThrViewpoint *viewpoint, const ThrProxy *proxy, gboolean named,
                        ThrDrawList *draw_list)
{
    const char *name = named ? proxy->name : NULL;
    if (!name && !proxy->detail)
        return;
    ThrPoints line = thr_points_of(proxy->line);
    guint index = proxy->kind == THR_PROXY_CAMERA ? 0 : line.count / 2;
    vec3s at = thr_at_height(proxy->closed ? middle_of(line) : line.items[index], proxy->height);
    draw_list->floor = proxy->closed || !proxy->levels ? proxy->floor : proxy->levels[index];
    /* No label for an item that is tiny on screen. */
    if (proxy->kind != THR_PROXY_MARK &&
        thr_stroke_length(line) < MIN_LABELLED_PIXELS * thr_viewpoint_scale(viewpoint, at))
        return;
    thr_draw_list_label(draw_list, at, thr_with_alpha(thr_proxy_styles[proxy->kind].colour, 0.85f),
                        "%s%s%s", name ? name : "", name && proxy->detail ? " · " : "",
                        proxy->detail ? proxy->detail : "");
}

/* The middle of an item, with its floor as z. */
static vec3s spot_of(const ThrToolbox *toolbox, ThrPoints points, float z)
{
    return thr_at_height(middle_of(points),
                         thr_floor_of_item(toolbox->viewpoint.terrain, points, z));
}

static vec3s area_spot(const ThrToolbox *toolbox, const ThrArea *area)
{
    return spot_of(toolbox, area->outline, area->z);
}

static vec3s target_spot(const ThrToolbox *toolbox, const ThrScene *scene, const ThrTarget *target)
{
    if (target->kind == THR_TARGET_POINT)
        return spot_of(toolbox, (ThrPoints){(vec2s[]){glms_vec2(target->point)}, 1},
                       target->point.z);
    if (target->kind == THR_TARGET_AREA)
        return area_spot(toolbox, &scene->areas.items[target->index]);
    const ThrBuilding *building = &scene->buildings.items[target->index];
    return spot_of(toolbox, building->outline, building->z);
}

/* Its x is NAN if it has no place. */
static vec3s seating_spot(const ThrToolbox *toolbox, const ThrScene *scene, int index)
{
    const ThrSeating *seating = &scene->seating.items[index];
    if (seating->kind == THR_SEATING_BUILT)
        return spot_of(toolbox, seating->front, seating->z);
    if (seating->kind == THR_SEATING_FOUND)
        return area_spot(toolbox, &scene->areas.items[seating->area.index]);
    return seating->seats.count > 0 ? seating->seats.items[0].at : (vec3s){{NAN, NAN, NAN}};
}

/* The stops of its goal, and then those of its script that all of them make. */
static GArray *list_stops(const ThrToolbox *toolbox, const ThrScene *scene, const ThrGroup *group)
{
    GArray *stops = g_array_new(FALSE, FALSE, sizeof(vec3s));
    for (guint i = 0; i <= group->script.count; i++) {
        const ThrStep *step = i > 0 ? &group->script.items[i - 1] : NULL;
        const ThrTargets *targets = step ? &step->go : &group->to;
        for (guint k = 0; k < targets->count; k++)
            g_array_append_vals(stops, (vec3s[]){target_spot(toolbox, scene, &targets->items[k])},
                                1);
        vec3s seats =
            step && step->sit.name ? seating_spot(toolbox, scene, step->sit.index) : (vec3s){{NAN}};
        if (!isnan(seats.x))
            g_array_append_val(stops, seats);
        if (step && step->queue.count > 0) {
            const ThrQueue *queue = &scene->queues.items[step->queue.items[0].index];
            ThrPoints head = {queue->points.items, 1, queue->points.heights};
            g_array_append_vals(stops, (vec3s[]){spot_of(toolbox, head, queue->z)}, 1);
        }
    }
    return stops;
}

/* Arrows from where a group enters through its stops. */
static void sketch_goals(const ThrToolbox *toolbox, const ThrScene *scene, const ThrGroup *group,
                         ThrDrawList *draw_list)
{
    const ThrPen pen = {THR_SELECTED_COLOUR, 2, TRUE};
    vec3s from = group->from.index >= 0 ? area_spot(toolbox, &scene->areas.items[group->from.index])
                 : group->seating >= 0  ? seating_spot(toolbox, scene, group->seating)
                 : group->agents.count  ? group->agents.items[0].at
                                        : (vec3s){{NAN, NAN, NAN}};
    g_autoptr(GArray) stops = list_stops(toolbox, scene, group);
    for (guint i = 0; i < stops->len; i++) {
        vec3s goal = g_array_index(stops, vec3s, i);
        vec2s to = glms_vec2(goal);
        draw_list->floor = goal.z;
        if (!isnan(from.x)) {
            thr_draw_list_link(draw_list, from, goal, pen);
            thr_draw_list_arrowhead(draw_list, to, glms_vec2_sub(to, glms_vec2(from)),
                                    14 * scale_at(&toolbox->viewpoint, to), pen);
        }
        thr_draw_list_dot(draw_list, thr_at_height(to, 0), (ThrPen){THR_SELECTED_COLOUR, 6, TRUE});
        from = goal;
    }
}

static void sketch_events(const ThrToolbox *toolbox, const ThrScene *scene, ThrDrawList *draw_list)
{
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(toolbox->live));
    double now = play->frame / play->fps;
    for (guint i = 0; i < scene->events.count; i++) {
        const ThrEvent *event = &scene->events.items[i];
        g_autofree char *place = thr_place_item("events", i);
        gboolean selected = thr_project_is_selected(toolbox->project, place);
        if (event->area.index < 0 || (!selected && (now < event->start || now > event->end)) ||
            thr_items_flag(toolbox->project, place, THR_ITEM_HIDDEN))
            continue;
        ThrPoints outline = scene->areas.items[event->area.index].outline;
        draw_list->floor = area_spot(toolbox, &scene->areas.items[event->area.index]).z;
        ThrPen pen = {thr_event_colour(event->kind), 3, toolbox->viewpoint.plan};
        thr_draw_list_polyline(draw_list, outline, TRUE, 0, pen);
        vec2s middle = middle_of(outline);
        pen.pixels = 1.5f;
        if (selected)
            thr_draw_list_circle(draw_list, thr_at_height(middle, 0),
                                 event->reach + thr_stroke_nearest(outline, TRUE, middle).distance,
                                 pen);
    }
}

static void sketch_track(const ThrResult *result, guint agent, ThrDrawList *draw_list)
{
    g_auto(ThrTrack) track = {0};
    if (!thr_tracks_read_agents(result->tracks, agent, 1, &track, NULL))
        return;
    guint step = MAX((guint)(TRACK_SECONDS_PER_POINT * result->scene->fps),
                     track.count / MAX_TRACK_POINTS + 1);
    for (guint i = 0; i + 1 < track.count; i += step) {
        const ThrTrackSample *from = &track.samples[i];
        const ThrTrackSample *to = &track.samples[MIN(i + step, track.count - 1)];
        thr_draw_list_link(draw_list, (vec3s){{from->x, from->y, from->z}},
                           (vec3s){{to->x, to->y, to->z}}, (ThrPen){THR_SELECTED_COLOUR, 2});
    }
}

static void sketch_selected_crowd(const ThrToolbox *toolbox, const ThrScene *scene,
                                  ThrDrawList *draw_list)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    const char *const *selection = thr_project_selection(toolbox->project);
    for (guint i = 0; selection[i] && i < MAX_TRACKS_SHOWN; i++) {
        int agent = thr_result_agent(result, selection[i]);
        guint index = thr_place_index(selection[i]);
        if (agent >= 0)
            sketch_track(result, agent, draw_list);
        else if (g_str_has_prefix(selection[i], "groups[") && !strchr(selection[i], '.') &&
                 index < scene->groups.count)
            sketch_goals(toolbox, scene, &scene->groups.items[index], draw_list);
    }
}

/* Marks each problem that has a location with the name of its item. */
static void sketch_problems(const ThrToolbox *toolbox, ThrDrawList *draw_list)
{
    ThrReport *report = thr_project_problems(toolbox->project);
    for (guint i = 0; i < thr_report_count(report); i++) {
        const ThrReportEntry *entry = thr_report_get(report, i);
        if (!entry->has_location)
            continue;
        vec3s at = {{entry->location[0], entry->location[1], 0}};
        g_autofree char *item = thr_place_top(entry->place);
        g_autofree char *title = thr_items_title(toolbox->project, item);
        draw_list->floor = entry->location[2];
        thr_draw_list_circle(draw_list, at, PROBLEM_RADIUS, (ThrPen){PROBLEM_COLOUR, 2.5f, TRUE});
        thr_draw_list_dot(draw_list, at, (ThrPen){PROBLEM_COLOUR, 9, TRUE});
        thr_draw_list_label(draw_list, at, PROBLEM_COLOUR, _("%s: the way breaks here"), title);
    }
}

void thr_layout_sketch(ThrToolbox *toolbox, gboolean all, gboolean names, ThrDrawList *draw_list)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    g_autoptr(GHashTable) selected = g_hash_table_new(g_str_hash, g_str_equal);
    for (const char *const *place = thr_project_selection(toolbox->project); *place; place++)
        g_hash_table_add(selected, (gpointer)*place);
    GArray *proxies = thr_toolbox_proxies(toolbox);
    for (guint i = 0; i < proxies->len; i++) {
        ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        gboolean is_selected = g_hash_table_contains(selected, proxy->place);
        if ((all || is_selected) && proxy->kind >= THR_PROXY_MOVER && proxy->kind <= THR_PROXY_GATE)
            thr_furniture_sketch(toolbox, proxy, is_selected, draw_list);
        else if (all || is_selected)
            sketch_proxy(&toolbox->viewpoint, proxy, is_selected, draw_list);
        if (names || is_selected ||
            (toolbox->tool->choices && toolbox->tool != &thr_surface_tool && proxy->detail))
            label_proxy(&toolbox->viewpoint, proxy, names || is_selected, draw_list);
    }
    thr_seating_sketch_seats(toolbox, all, draw_list);
    sketch_events(toolbox, scene, draw_list);
    sketch_selected_crowd(toolbox, scene, draw_list);
    sketch_problems(toolbox, draw_list);
    draw_list->floor = toolbox->gesture.floor;
    if (toolbox->tool->draw_list)
        toolbox->tool->draw_list(toolbox, draw_list);
}
