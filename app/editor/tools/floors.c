#include "app/editor/tools/floors.h"

#include "sim/world/floor-plan.h"

float thr_floor_of_spot(const ThrTerrain *terrain, vec3s spot)
{
    float usual = thr_terrain_level(terrain, glms_vec2(spot), NAN);
    return !terrain || fabsf(spot.z - usual) < THR_SAME_FLOOR ? NAN : spot.z;
}

float thr_floor_of_item(const ThrTerrain *terrain, ThrPoints points, float z)
{
    if (!terrain || points.count == 0 || (isnan(z) && !points.heights))
        return NAN;
    FloorMap map = thr_floors_map(&terrain->floors);
    vec2s middle = GLMS_VEC2_ZERO;
    for (guint i = 0; i < points.count; i++)
        middle = glms_vec2_muladds(points.items[i], 1.0f / (float)points.count, middle);
    float height = thr_floor_hint_height((ThrFloorHint){&points, z}, middle);
    float floor = height;
    float miss = INFINITY;
    for (guint i = 0; i <= points.count; i++) {
        int span = floor_under(map, i < points.count ? points.items[i] : middle, height, miss);
        if (span >= 0) {
            floor = map.cells[span].level;
            miss = fabsf(floor - height);
        }
    }
    return floor;
}

gboolean thr_floor_exists(const ThrTerrain *terrain, vec3s spot)
{
    return !terrain ||
           floor_under(thr_floors_map(&terrain->floors), glms_vec2(spot), spot.z, FLOOR_GAP) >= 0;
}

gboolean thr_floor_is_covered(const ThrTerrain *terrain, vec3s spot, float cut)
{
    if (!terrain)
        return FALSE;
    const ThrFloors *floors = &terrain->floors;
    guint column = thr_raster_index(floors->raster, glms_vec2(spot));
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        if (floors->cells[i].level > spot.z + FLOOR_GAP && floors->cells[i].level <= cut)
            return TRUE;
    }
    return FALSE;
}

float *thr_floor_levels(const ThrTerrain *terrain, ThrPoints points, float floor)
{
    float *levels = terrain ? g_new(float, points.count) : NULL;
    for (guint i = 0; levels && i < points.count; i++) {
        gboolean has_own = points.heights && !isnan(points.heights[i]);
        levels[i] =
            thr_terrain_level(terrain, points.items[i], has_own ? points.heights[i] : floor);
    }
    return levels;
}

float *thr_floor_drape(const ThrTerrain *terrain, ThrPoints curve, const ThrPath *path)
{
    if (!terrain)
        return NULL;
    ThrFloorPlan whole = {.terrain = terrain, .map = thr_floors_map(&terrain->floors)};
    return thr_floor_plan_drape(&whole, curve.items, curve.count, THR_FLOOR_HINT(path, points));
}
