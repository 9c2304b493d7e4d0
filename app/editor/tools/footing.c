/* The floor that a gesture is on, and the heights that it writes. */
#include "app/editor/tools/tool.h"

void thr_tool_update_floor(ThrToolbox *toolbox)
{
    ThrGesture *gesture = &toolbox->gesture;
    const ThrViewpoint *viewpoint = &toolbox->viewpoint;
    if ((gesture->pressed || gesture->points->len > 0) && gesture->footing == THR_FOOTING_HOLDS)
        return;
    vec3s spot = thr_viewpoint_hit_floor(viewpoint, gesture->now.pixel);
    if (gesture->pressed && gesture->footing == THR_FOOTING_FOLLOWS) {
        vec3s onward = thr_viewpoint_hit_on(viewpoint, gesture->now.pixel, gesture->level);
        spot = thr_floor_exists(viewpoint->terrain, onward) ? onward : spot;
    }
    gesture->level = spot.z;
    gesture->floor = thr_floor_of_spot(viewpoint->terrain, spot);
    if (gesture->pressed)
        g_array_append_val(gesture->trail, spot);
}

/* To the centimetre, which is finer than floors are found. */
static cJSON *height_json(float level)
{
    return cJSON_CreateNumber(round(100 * (double)level) / 100 + 0.0);
}

cJSON *thr_tool_spot_json(const ThrToolbox *toolbox, vec2s point, float floor)
{
    const ThrTerrain *terrain = toolbox->viewpoint.terrain;
    cJSON *json = thr_tool_point_json(toolbox, point);
    if (terrain && !isnan(floor))
        cJSON_AddItemToArray(json, height_json(thr_terrain_level(terrain, point, floor)));
    return json;
}

/* The level of the nearest spot that was pressed on, or that the pointer is over now. */
static float level_drawn(const ThrToolbox *toolbox, vec2s pointer, vec2s point)
{
    const ThrGesture *gesture = &toolbox->gesture;
    float level = gesture->level;
    float nearest = glms_vec2_distance(pointer, point);
    for (guint i = 0; i < gesture->trail->len && gesture->points->len > 0; i++) {
        vec3s spot = g_array_index(gesture->trail, vec3s, i);
        if (glms_vec2_distance(glms_vec2(spot), point) <= nearest) {
            nearest = glms_vec2_distance(glms_vec2(spot), point);
            level = spot.z;
        }
    }
    return level;
}

float *thr_tool_levels(const ThrToolbox *toolbox, ThrPoints points)
{
    const ThrGesture *gesture = &toolbox->gesture;
    vec2s pointer = thr_tool_ground(toolbox);
    float *levels = g_new(float, points.count);
    for (guint i = 0; i < points.count; i++) {
        float floor = gesture->footing == THR_FOOTING_HOLDS
                          ? gesture->floor
                          : level_drawn(toolbox, pointer, points.items[i]);
        levels[i] = thr_terrain_level(toolbox->viewpoint.terrain, points.items[i], floor);
    }
    return levels;
}

void thr_tool_put_points(const ThrToolbox *toolbox, cJSON *item, const char *key, ThrPoints points)
{
    g_autofree float *levels = thr_tool_levels(toolbox, points);
    gboolean is_default = TRUE;
    gboolean is_level = TRUE;
    for (guint i = 0; i < points.count; i++) {
        vec3s spot = thr_at_height(points.items[i], levels[i]);
        is_default &= isnan(thr_floor_of_spot(toolbox->viewpoint.terrain, spot)) != 0;
        is_level &= fabsf(levels[i] - levels[0]) < THR_SAME_FLOOR;
    }
    gboolean holds = toolbox->gesture.footing == THR_FOOTING_HOLDS;
    float z = holds ? toolbox->gesture.floor : is_level && !is_default ? levels[0] : NAN;
    /* A point without a height takes one from those that have, so all get one or none does. */
    gboolean each = !holds && !is_level && !is_default;
    cJSON *list = cJSON_AddArrayToObject(item, key);
    for (guint i = 0; i < points.count; i++)
        cJSON_AddItemToArray(list,
                             thr_tool_spot_json(toolbox, points.items[i], each ? levels[i] : NAN));
    if (!isnan(z))
        cJSON_AddItemToObject(item, "z", height_json(z));
}
