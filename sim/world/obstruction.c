#include "sim/world/obstruction.h"

#include "base/error.h"
#include "base/heap.h"

#define GAP_COST 100.0f /* for a gap that is too narrow, and for each metre that it lacks */
#define STEP_COST 1e-3f /* for each triangle */

static ThrSegment side_line(const ThrRoadmap *roadmap, int side)
{
    const RoadTriangle *triangle = &roadmap->triangles.items[side >> 2];
    return (ThrSegment){triangle->points[side & 3], triangle->points[road_next_side(side & 3)]};
}

/* The narrowest gap on the way that lacks the least width. `walls` is the roadmap of radius 0. */
static ThrBreak find_narrow_gap(ThrWorld *world, const ThrRoadmap *walls, float radius, int start,
                                int goal)
{
    guint count = walls->triangles.count;
    g_auto(ThrHeap) heap = thr_heap_make(count);
    g_autofree float *costs = g_new(float, count);
    g_autofree ThrBreak *narrowest = g_new0(ThrBreak, count);
    for (guint i = 0; i < count; i++)
        costs[i] = INFINITY;
    thr_heap_lower(&heap, start, costs[start] = 0);
    for (int from; heap.count > 0 && (from = thr_heap_take(&heap).number) != goal;) {
        for (int side = 0; side < 3; side++) {
            int entry = walls->triangles.items[from].neighbours[side];
            if (entry < 0)
                continue;
            ThrSegment gap = side_line(walls, entry);
            float width = plane_distance(gap.from, gap.to);
            gboolean is_narrow = width <= 2 * radius + 1e-3f;
            float cost =
                costs[from] + STEP_COST + (is_narrow ? GAP_COST * (0.01f + 2 * radius - width) : 0);
            if (cost >= costs[entry >> 2])
                continue;
            thr_heap_lower(&heap, entry >> 2, costs[entry >> 2] = cost);
            narrowest[entry >> 2] = narrowest[from];
            ThrLayerPoint middle = {glms_vec2_lerp(gap.from, gap.to, 0.5f),
                                    walls->triangles.items[from].layer};
            if (is_narrow &&
                (narrowest[from].kind == THR_BREAK_NONE || width < narrowest[from].size))
                narrowest[entry >> 2] =
                    (ThrBreak){THR_BREAK_NARROW, thr_world_point(world, middle), width};
        }
    }
    return narrowest[goal];
}

/* The point of a region's edge that is nearest to `goal`. */
static ThrBreak find_end(ThrWorld *world, const ThrRoadmap *roadmap, int region, vec3s goal)
{
    ThrBreak end = {THR_BREAK_NONE};
    float nearest = INFINITY;
    for (guint i = 0; i < 3 * roadmap->triangles.count; i++) {
        const RoadTriangle *triangle = &roadmap->triangles.items[i / 3];
        if (triangle->region != region || triangle->neighbours[i % 3] >= 0)
            continue;
        vec2s at = plane_nearest(side_line(roadmap, (int)(i / 3 * 4 + i % 3)), glms_vec2(goal), 0);
        vec3s point = thr_world_point(world, (ThrLayerPoint){at, triangle->layer});
        if (glms_vec3_distance(point, goal) < nearest) {
            nearest = glms_vec3_distance(point, goal);
            end = (ThrBreak){THR_BREAK_END, point};
        }
    }
    return end;
}

ThrBreak thr_world_find_break(ThrWorld *world, float radius, ThrLayerPoint from, ThrLayerPoint to)
{
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    int region = thr_roadmap_region(walls, from);
    if (region == NO_REGION || to.layer == NO_LAYER)
        return (ThrBreak){THR_BREAK_NONE};
    if (region == thr_roadmap_region(walls, to))
        return find_narrow_gap(world, walls, radius, thr_roadmap_locate(walls, from),
                               thr_roadmap_locate(walls, to));
    ThrBreak fault = {THR_BREAK_NONE};
    if (thr_world_terrain(world))
        fault = thr_terrain_find_break(thr_world_terrain(world), thr_world_point(world, from),
                                       thr_world_point(world, to));
    return fault.kind != THR_BREAK_NONE
               ? fault
               : find_end(world, walls, region, thr_world_point(world, to));
}

static char *describe_point(const ThrScene *scene, vec3s point)
{
    char numbers[3][G_ASCII_DTOSTR_BUF_SIZE];
    for (int i = 0; i < 3; i++)
        g_ascii_formatd(numbers[i], sizeof numbers[i], "%.1f",
                        round(10 * (point.raw[i] + (i < 2 ? scene->origin[i] : 0))) / 10 + 0.0);
    return scene->ground.mesh ? g_strdup_printf("[%s, %s, %s]", numbers[0], numbers[1], numbers[2])
                              : g_strdup_printf("[%s, %s]", numbers[0], numbers[1]);
}

char *thr_break_describe(const ThrScene *scene, ThrBreak fault)
{
    g_autofree char *at = describe_point(scene, fault.at);
    switch (fault.kind) {
    case THR_BREAK_STEEP:
        return g_strdup_printf(
            _("the way is too steep at %s; flatten it, or raise ground.slope from %g"), at,
            scene->ground.slope);
    case THR_BREAK_STEP:
        return g_strdup_printf(
            _("the step at %s is too high, at %.2f m; lower it, or raise ground.step from %g"), at,
            fault.size, scene->ground.step);
    case THR_BREAK_LOW:
        return g_strdup_printf(_("the way is too low at %s, with %.2f m of headroom; raise it, or "
                                 "lower ground.headroom from %g"),
                               at, fault.size, scene->ground.headroom);
    case THR_BREAK_NARROW:
        return g_strdup_printf(_("the way is too narrow at %s, at %.2f m; open a gap wider than a "
                                 "body, or lower the radius"),
                               at, fault.size);
    case THR_BREAK_END:
        return g_strdup_printf(_("the way ends at a wall or a drop at %s; open a gap wider than a "
                                 "body, add a stair or an escalator, or move the goal"),
                               at);
    default:
        return NULL;
    }
}

static void report_escalator(ThrWorld *world, guint index, ThrReport *report)
{
    const ThrRoadmap *walls = thr_world_roadmap(world, 0);
    const Escalator *escalator = &thr_world_escalators(world)[index];
    for (int end = 0; end < 2; end++) {
        ThrLayerPoint point = walls->rides.items[index].ends[end];
        float x = end ? escalator->length + 2 * ESCALATOR_LANDING : -2 * ESCALATOR_LANDING;
        if (thr_roadmap_region(walls, point) != NO_REGION &&
            thr_roadmap_walk(walls, point, escalator_point(escalator, x, 0)).layer != NO_LAYER)
            continue;
        g_autofree char *place = g_strdup_printf("escalators[%u].%s", index, end ? "to" : "from");
        g_autofree char *message =
            g_strdup_printf(_("\"%s\" has no free floor at this end, so nobody can ride it; move "
                              "the end to a floor, with 1.5 m of room beyond"),
                            thr_world_scene(world)->escalators.items[index].name);
        thr_report_add_at(report, THR_WARNING, place,
                          (float[]){point.at.x, point.at.y, escalator_height(escalator, x)},
                          message);
    }
}

/* Takes `shape`. */
static void report_height(ThrWorld *world, ThrShape *shape, ThrFloorHint hint, const char *list,
                          guint index, ThrReport *report)
{
    g_autoptr(ThrLayeredShape) laid = thr_floor_plan_lay(thr_world_floors(world), shape, hint);
    thr_shape_free(shape);
    float nearest = CLAMP(hint.z, laid->low, laid->high);
    g_autofree char *place = g_strdup_printf("%s[%u].z", list, index);
    if (isfinite(nearest) && fabsf(nearest - hint.z) > FLOOR_GAP)
        thr_report_add(report, THR_WARNING, place,
                       _("no floor is there at %g m, so it lies on the one at %.2f m; check the "
                         "height and the set"),
                       hint.z, nearest);
}

void thr_world_report(ThrWorld *world, ThrReport *report)
{
    const ThrScene *scene = thr_world_scene(world);
    g_autoptr(ThrTerrain) terrain = NULL;
    thr_terrain_open(scene, &terrain, report, NULL);
    for (guint i = 0; i < scene->escalators.count; i++)
        report_escalator(world, i, report);
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        if (!isnan(area->z))
            report_height(world, thr_shape_from_outline(&area->outline),
                          THR_FLOOR_HINT(area, outline), "areas", i, report);
    }
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *wall = &scene->walls.items[i];
        if (!isnan(wall->z))
            report_height(world, thr_shape_from_wall(wall), THR_FLOOR_HINT(wall, points), "walls",
                          i, report);
    }
    for (guint i = 0; i < scene->buildings.count; i++) {
        const ThrBuilding *building = &scene->buildings.items[i];
        if (!isnan(building->z))
            report_height(world, thr_shape_from_building(building),
                          THR_FLOOR_HINT(building, outline), "buildings", i, report);
    }
}
