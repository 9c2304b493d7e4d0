#include "app/editor/tools/furniture.h"

#include "app/editor/live/schedule.h"
#include "app/editor/tools/tool.h"

/* These constants are chosen by eye. */
#define LIGHTS_PERIOD 16     /* seconds, of which the second half is green */
#define MIN_DOOR_TIME 5      /* seconds before a door that is drawn at frame 0 opens */
#define TURNSTILE_INTERVAL 2 /* seconds */
#define ROAD_PROBE 1.5f      /* metres from a gate at which a road is looked for */
#define GATE_HEIGHT 1.0f     /* metres */
#define TICK_PIXELS 7.0f
#define MAX_TICKS 200

static float current_time(const ThrToolbox *toolbox)
{
    const ThrPlayState *play = thr_playhead_state(thr_live_playhead(toolbox->live));
    return (float)(play->frame / play->fps);
}

static cJSON *time_json(double seconds)
{
    return cJSON_CreateNumber(round(100 * seconds) / 100);
}

static vec2s left_of(vec2s from, vec2s to)
{
    return glms_vec2_normalize((vec2s){{from.y - to.y, to.x - from.x}});
}

static gboolean is_on_road(const ThrScene *scene, vec2s point)
{
    for (guint i = 0; i < scene->surfaces.count; i++) {
        const ThrSceneSurface *it = &scene->surfaces.items[i];
        if (it->kind == THR_GROUND_ROAD &&
            (it->points.count
                 ? thr_stroke_nearest(it->points, FALSE, point).distance < it->width / 2
                 : thr_stroke_encloses(it->outline, point)))
            return TRUE;
    }
    return FALSE;
}

/* Lights at a kerb hold only the pavement's side, so that nobody is caught on the road. */
static void hold_pavement(const ThrScene *scene, cJSON *item, ThrPoints line)
{
    vec2s middle = glms_vec2_lerp(line.items[0], line.items[1], 0.5f);
    vec2s probe = glms_vec2_scale(left_of(line.items[0], line.items[1]), ROAD_PROBE);
    gboolean on_left = is_on_road(scene, glms_vec2_add(middle, probe));
    if (on_left != is_on_road(scene, glms_vec2_sub(middle, probe)))
        cJSON_AddStringToObject(item, "holds", on_left ? "right" : "left");
}

static void add_span(cJSON *item, double from, double to)
{
    cJSON *span = cJSON_CreateArray();
    cJSON_AddItemToArray(span, time_json(from));
    cJSON_AddItemToArray(span, time_json(to));
    thr_place_insert(item, "open", -1, span);
}

void thr_furniture_describe_gate(ThrToolbox *toolbox, cJSON *item, ThrPoints line)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    const char *choice = thr_toolbox_choice(toolbox);
    if (g_str_equal(choice, "turnstile")) {
        cJSON_AddNumberToObject(item, "interval", TURNSTILE_INTERVAL);
    } else if (g_str_equal(choice, "door")) {
        double opens = current_time(toolbox) > 0 ? current_time(toolbox) : MIN_DOOR_TIME;
        add_span(item, opens, MAX(scene->duration, opens + MIN_DOOR_TIME));
    } else {
        add_span(item, LIGHTS_PERIOD / 2.0, LIGHTS_PERIOD);
        cJSON_AddNumberToObject(item, "period", LIGHTS_PERIOD);
        hold_pavement(scene, item, line);
    }
}

void thr_furniture_describe_mover(ThrToolbox *toolbox, cJSON *item, ThrPoints line)
{
    static const struct {
        const char *choice;
        double size[3], speed; /* metres, and metres a second */
    } kinds[] = {
        {"car", {4.5, 1.8, 1.5}, 3}, {"bus", {12, 2.5, 3.2}, 3}, {"float", {7, 3, 3}, 1.2}};
    guint kind = 0;
    while (kind + 1 < G_N_ELEMENTS(kinds) &&
           !g_str_equal(kinds[kind].choice, thr_toolbox_choice(toolbox)))
        kind++;
    cJSON_AddItemToObject(item, "size", cJSON_CreateDoubleArray(kinds[kind].size, 3));
    g_autoptr(cJSON) points = cJSON_DetachItemFromObject(item, "points");
    g_autoptr(cJSON) z = cJSON_DetachItemFromObject(item, "z");
    double time = current_time(toolbox);
    for (guint i = 0; i < line.count; i++) {
        /* Keys must stay in order when their times are rounded. */
        if (i > 0)
            time +=
                MAX(glms_vec2_distance(line.items[i - 1], line.items[i]) / kinds[kind].speed, 0.02);
        cJSON *at = cJSON_DetachItemFromArray(points, 0);
        cJSON_AddItemToArray(at, cJSON_Duplicate(z, FALSE));
        cJSON *key = cJSON_CreateObject();
        cJSON_AddItemToObject(key, "time", time_json(time));
        cJSON_AddItemToObject(key, "at", at);
        thr_place_insert(item, "keys", -1, key);
    }
}

/* Short strokes from a line, each `spacing` metres, from `left` to `right` of it. */
static void sketch_ticks(ThrPoints line, float spacing, float left, float right, ThrPen pen,
                         ThrDrawList *draw_list)
{
    spacing = MAX(spacing, thr_stroke_length(line) / MAX_TICKS);
    float along = 0;
    for (guint i = 1; i < line.count && spacing > 0; i++) {
        vec2s from = line.items[i - 1];
        float length = glms_vec2_distance(from, line.items[i]);
        vec2s side = left_of(from, line.items[i]);
        while (along < length) {
            vec2s at = glms_vec2_lerp(from, line.items[i], along / length);
            thr_draw_list_line(draw_list, thr_at_height(glms_vec2_muladds(side, left, at), 0),
                               thr_at_height(glms_vec2_muladds(side, -right, at), 0), pen);
            along += spacing;
        }
        along -= length;
    }
}

/* Green or red, with teeth on the sides on which it holds people. */
static void sketch_gate(ThrToolbox *toolbox, const ThrProxy *proxy, float tick,
                        ThrDrawList *draw_list)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    guint index = thr_place_index(proxy->place);
    ThrGateSide holds = scene->gates.items[index].holds;
    gboolean open = thr_schedule_gate_is_open(toolbox->live, scene, index, current_time(toolbox));
    ThrPen pen = {open ? THR_OPEN_COLOUR : THR_CLOSED_COLOUR, 3, toolbox->viewpoint.plan};
    ThrPoints line = thr_proxy_line(proxy);
    thr_draw_list_polyline(draw_list, line, FALSE, 0, pen);
    if (!open && !toolbox->viewpoint.plan)
        thr_draw_list_polyline(draw_list, line, FALSE, GATE_HEIGHT, pen);
    pen.pixels = 1.5f;
    sketch_ticks(line, 2 * tick, holds == THR_GATE_HOLDS_RIGHT ? 0 : tick,
                 holds == THR_GATE_HOLDS_LEFT ? 0 : tick, pen, draw_list);
}

/* A ring at its head, and a stroke for each place. */
static void sketch_queue(ThrToolbox *toolbox, const ThrProxy *proxy, float tick, ThrPen pen,
                         ThrDrawList *draw_list)
{
    const ThrScene *scene = thr_project_scene(toolbox->project);
    ThrPoints line = thr_proxy_line(proxy);
    thr_draw_list_polyline(draw_list, line, FALSE, 0, pen);
    thr_draw_list_circle(draw_list, thr_at_height(line.items[0], 0), MAX(tick, 0.35f), pen);
    sketch_ticks(line, scene->queues.items[thr_place_index(proxy->place)].spacing, tick / 2,
                 tick / 2, pen, draw_list);
}

static void sketch_mover(ThrToolbox *toolbox, const ThrProxy *proxy, gboolean selected, ThrPen pen,
                         ThrDrawList *draw_list)
{
    guint index = thr_place_index(proxy->place);
    const ThrMover *mover = &thr_project_scene(toolbox->project)->movers.items[index];
    thr_draw_list_polyline(draw_list, thr_proxy_line(proxy), FALSE, 0, pen);
    for (guint i = 0; selected && i < MIN(mover->keys.count, MAX_TICKS); i++) {
        vec3s at = thr_at_height(glms_vec2(mover->keys.items[i].at), 0);
        draw_list->floor = mover->keys.items[i].at.z;
        thr_draw_list_dot(draw_list, at, (ThrPen){pen.colour, 6, TRUE});
        thr_draw_list_label(draw_list, at, THR_READOUT_COLOUR, _("%.2f s"),
                            mover->keys.items[i].time);
    }
    MoverPose pose;
    if (!thr_movers_pose(thr_toolbox_movers(toolbox), index, current_time(toolbox), &pose))
        return;
    static const vec2s shape[] = {{{1, 1}}, {{-1, 1}}, {{-1, -1}}, {{1, -1}}};
    vec2s half = glms_vec2_scale(glms_vec2(mover->size), 0.5f);
    vec2s corners[G_N_ELEMENTS(shape)];
    draw_list->floor = pose.z;
    for (guint i = 0; i < G_N_ELEMENTS(shape); i++) {
        corners[i] =
            glms_vec2_add(pose.at, glms_vec2_rotate(glms_vec2_mul(shape[i], half), pose.heading));
        thr_draw_list_line(draw_list, thr_at_height(corners[i], 0),
                           thr_at_height(corners[i], mover->size.z), pen);
    }
    ThrPoints outline = {corners, G_N_ELEMENTS(corners)};
    thr_draw_list_polyline(draw_list, outline, TRUE, 0, pen);
    thr_draw_list_polyline(draw_list, outline, TRUE, mover->size.z, pen);
    thr_draw_list_arrowhead(draw_list, glms_vec2_lerp(corners[0], corners[3], 0.5f),
                            mover_axis(&pose), half.y, pen);
}

void thr_furniture_sketch(ThrToolbox *toolbox, const ThrProxy *proxy, gboolean selected,
                          ThrDrawList *draw_list)
{
    const ThrViewpoint *viewpoint = &toolbox->viewpoint;
    ThrPen pen = {selected ? THR_SELECTED_COLOUR : thr_proxy_styles[proxy->kind].colour,
                  selected ? 2.5f : 1.5f, selected || viewpoint->plan};
    float tick = MIN(TICK_PIXELS * thr_viewpoint_scale(viewpoint, thr_proxy_spot(proxy, 0)), 0.5f);
    draw_list->floor = proxy->floor;
    if (proxy->kind == THR_PROXY_MOVER) {
        sketch_mover(toolbox, proxy, selected, pen, draw_list);
    } else if (proxy->kind == THR_PROXY_QUEUE) {
        sketch_queue(toolbox, proxy, tick, pen, draw_list);
    } else {
        if (selected)
            thr_draw_list_band(draw_list, thr_proxy_line(proxy), 2 * tick,
                               thr_with_alpha(THR_SELECTED_COLOUR, 0.7f));
        sketch_gate(toolbox, proxy, tick, draw_list);
    }
}

char *thr_furniture_pick_mover(ThrToolbox *toolbox)
{
    const int heights = 8; /* samples up the body */
    const ThrMovers *movers = thr_toolbox_movers(toolbox);
    for (guint i = 0; i < movers->count; i++) {
        g_autofree char *place = thr_place_item("movers", i);
        const ThrProxy *proxy = thr_proxies_find(thr_toolbox_proxies(toolbox), place);
        MoverPose pose;
        if (!proxy || proxy->locked || !thr_movers_pose(movers, i, current_time(toolbox), &pose) ||
            pose.z > toolbox->viewpoint.cut)
            continue;
        for (int k = 0; k <= heights; k++) {
            float z = pose.z + movers->items[i].height * (float)k / (float)heights;
            vec2s at = thr_viewpoint_hit_plane(&toolbox->viewpoint, toolbox->gesture.now.pixel, z);
            if (mover_distance(&movers->items[i], &pose, at) < 0)
                return g_steal_pointer(&place);
        }
    }
    return NULL;
}
