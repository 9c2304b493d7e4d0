#include "app/editor/tools/tool.h"

vec2s thr_tool_ground(const ThrToolbox *toolbox)
{
    const ThrGesture *gesture = &toolbox->gesture;
    return glms_vec2(thr_viewpoint_hit_on(&toolbox->viewpoint, gesture->now.pixel, gesture->floor));
}

float thr_tool_scale(const ThrToolbox *toolbox)
{
    return thr_viewpoint_scale(&toolbox->viewpoint,
                               thr_at_height(thr_tool_ground(toolbox), toolbox->gesture.level));
}

float thr_tool_pixels_to(const ThrToolbox *toolbox, vec2s point)
{
    vec2s pixel = thr_viewpoint_to_pixel_on(&toolbox->viewpoint, thr_at_height(point, 0),
                                            toolbox->gesture.floor);
    return glms_vec2_distance(pixel, toolbox->gesture.now.pixel);
}

gboolean thr_tool_snaps(const ThrToolbox *toolbox)
{
    return !toolbox->snaps != !toolbox->gesture.now.control;
}

vec2s thr_tool_snap_to_grid(const ThrToolbox *toolbox, vec2s point)
{
    float step = thr_viewpoint_grid(&toolbox->viewpoint) / 2;
    if (!thr_tool_snaps(toolbox))
        return point;
    return (vec2s){{step * roundf(point.x / step), step * roundf(point.y / step)}};
}

vec2s thr_tool_snapped(ThrToolbox *toolbox)
{
    vec2s snapped = thr_tool_snap_to_grid(toolbox, thr_tool_ground(toolbox));
    const GArray *proxies = thr_toolbox_proxies(toolbox);
    float nearest = thr_tool_snaps(toolbox) ? THR_HANDLE_PIXELS : 0;
    for (guint i = 0; i < proxies->len; i++) {
        const ThrProxy *proxy = &g_array_index(proxies, ThrProxy, i);
        if (!thr_proxy_styles[proxy->kind].points_key ||
            g_strcmp0(proxy->place, toolbox->gesture.subject) == 0)
            continue;
        /* Of a curve only the ends are corners. */
        guint step = proxy->kind == THR_PROXY_PATH ? proxy->line->len - 1 : 1;
        for (guint k = 0; k < proxy->line->len; k += step) {
            vec2s corner = g_array_index(proxy->line, vec2s, k);
            float pixels = thr_tool_pixels_to(toolbox, corner);
            if (pixels < nearest &&
                fabsf(thr_proxy_spot(proxy, k).z - toolbox->gesture.level) < FLOOR_GAP) {
                nearest = pixels;
                snapped = corner;
            }
        }
    }
    return snapped;
}

const ThrProxy *thr_tool_pick(ThrToolbox *toolbox, guint kinds)
{
    return thr_proxies_pick(thr_toolbox_proxies(toolbox), &toolbox->viewpoint,
                            toolbox->gesture.now.pixel, kinds);
}

void thr_tool_set_subject(ThrToolbox *toolbox, const char *place)
{
    char *copy = g_strdup(place);
    g_free(toolbox->gesture.subject);
    toolbox->gesture.subject = copy;
}

void thr_tool_redo_drag(ThrToolbox *toolbox, const char *label)
{
    if (toolbox->gesture.editing)
        thr_project_rewind(toolbox->project);
    else
        thr_project_begin(toolbox->project, label);
    toolbox->gesture.editing = TRUE;
}

cJSON *thr_tool_point_json(const ThrToolbox *toolbox, vec2s point)
{
    return thr_point_to_json(point.x + toolbox->origin[0], point.y + toolbox->origin[1]);
}

cJSON *thr_tool_points_json(const ThrToolbox *toolbox, ThrPoints points)
{
    cJSON *list = cJSON_CreateArray();
    for (guint i = 0; i < points.count; i++)
        cJSON_AddItemToArray(list, thr_tool_point_json(toolbox, points.items[i]));
    return list;
}

GArray *thr_tool_read_points(const ThrToolbox *toolbox, const char *place)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    const cJSON *item;
    const cJSON *list = thr_project_get(toolbox->project, place);
    cJSON_ArrayForEach (item, list) {
        double x = toolbox->origin[0];
        double y = toolbox->origin[1];
        thr_point_from_json(item, &x, &y);
        vec2s point = {{x - toolbox->origin[0], y - toolbox->origin[1]}};
        g_array_append_val(points, point);
    }
    return points;
}

ThrTrackSample *thr_toolbox_read_crowd(const ThrToolbox *toolbox, gboolean pickable)
{
    const ThrResult *result = thr_live_result(toolbox->live);
    if (result->frames == 0)
        return NULL;
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, result->cast->actor_count);
    if (!thr_tracks_read_frame(result->tracks, thr_live_shown_frame(toolbox->live), samples, NULL))
        return NULL;
    ThrTrackSample *sample = samples;
    for (guint i = 0; i < result->scene->groups.count; i++) {
        g_autofree char *place = thr_place_item("groups", i);
        guint size = thr_group_size(&result->scene->groups.items[i]);
        if (thr_items_flag(toolbox->project, place, THR_ITEM_HIDDEN) ||
            (pickable && thr_items_flag(toolbox->project, place, THR_ITEM_LOCKED)))
            memset(sample, 0, size * sizeof *sample);
        for (guint k = 0; pickable && k < size; k++) {
            if (sample[k].z > toolbox->viewpoint.cut)
                sample[k] = (ThrTrackSample){0};
        }
        sample += size;
    }
    return g_steal_pointer(&samples);
}
