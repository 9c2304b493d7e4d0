#include "motion/set/set.h"

#include "motion/set/buildings.h"
#include "motion/set/escalators.h"
#include "motion/set/movers.h"
#include "motion/set/obstacles.h"
#include "motion/set/seating.h"
#include "motion/set/streets.h"

#define OPEN_GROUND_MARGIN 12.0f /* metres */

static void add_ground(ThrSetBuilder *builder, const ThrScene *scene, const vec2s *visited,
                       guint count)
{
    vec2s low = scene->low;
    vec2s high = scene->high;
    for (guint i = 0; i < count; i++) {
        low = glms_vec2_minv(low, visited[i]);
        high = glms_vec2_maxv(high, visited[i]);
    }
    low = glms_vec2_subs(low, OPEN_GROUND_MARGIN);
    high = glms_vec2_adds(high, OPEN_GROUND_MARGIN);
    vec2s corners[] = {low, {{high.x, low.y}}, high, {{low.x, high.y}}};
    ThrPoints open = {corners, G_N_ELEMENTS(corners)};

    g_autoptr(ThrShape) shape =
        thr_shape_from_outline(scene->ground.outline.count > 0 ? &scene->ground.outline : &open);
    thr_set_streets(builder, &scene->surfaces, shape);
    thr_set_sides(builder, THR_SURFACE_KERB, shape, -THR_KERB_HEIGHT, 0);
}

/* One whose points have heights rises with them, as a railing does on stairs. */
static void add_wall(ThrSetBuilder *builder, const ThrWall *wall)
{
    g_autoptr(ThrShape) shape = thr_shape_from_wall(wall);
    ThrFloorHint hint = THR_FLOOR_HINT(wall, points);
    float rise = thr_set_stand_on(builder, hint);
    if (builder->terrain && wall->points.heights && rise > 0) {
        builder->slope = &hint;
        rise = 0;
    }
    thr_set_stonework(builder, shape, wall->height + rise);
    builder->slope = NULL;
}

ThrModel *thr_set_model(const ThrScene *scene, const vec2s *visited, guint count)
{
    /* A mesh that cannot be read is reported when the shot is opened. */
    g_autoptr(ThrTerrain) terrain = NULL;
    thr_terrain_open(scene, &terrain, NULL, NULL);
    ThrSetBuilder builder = {.terrain = terrain};
    if (!terrain || terrain->mesh.index_count == 0)
        add_ground(&builder, scene, visited, count);
    for (guint i = 0; i < scene->walls.count; i++)
        add_wall(&builder, &scene->walls.items[i]);
    thr_set_buildings(&builder, scene);
    thr_set_obstacles(&builder, scene);
    thr_set_escalators(&builder, scene);
    thr_set_seating(&builder, scene);
    thr_set_movers(&builder, scene);
    return thr_set_finish(&builder);
}
