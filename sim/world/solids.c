#include "sim/world/solids.h"

#include "sim/seating/seats.h"
#include "sim/seating/stand.h"
#include "sim/world/surface-shapes.h"

/* Takes `shape`, and adds its parts to the list of each layer. */
static void add_solid(const ThrFloorPlan *plan, ThrShape *shape, ThrFloorHint hint,
                      GPtrArray **lists)
{
    g_autoptr(ThrLayeredShape) laid = thr_floor_plan_lay(plan, shape, hint);
    for (guint layer = 0; layer < laid->count; layer++) {
        if (laid->layers[layer])
            g_ptr_array_add(lists[layer], g_steal_pointer(&laid->layers[layer]));
    }
    thr_shape_free(shape);
}

/* Its incline, with the balustrades reaching on beside the level steps at both ends. */
static ThrShape *escalator_shape(const Escalator *escalator)
{
    float inner = escalator->width / 2;
    float outer = inner + ESCALATOR_BALUSTRADE;
    const vec2s end[] = {
        {{ESCALATOR_LANDING, -outer}}, {{ESCALATOR_LANDING, -inner}}, {{0, -inner}}, {{0, inner}},
        {{ESCALATOR_LANDING, inner}},  {{ESCALATOR_LANDING, outer}}};
    vec2s points[2 * G_N_ELEMENTS(end)];
    for (guint i = 0; i < G_N_ELEMENTS(end); i++) {
        points[i] = escalator_point(escalator, escalator->length + end[i].x, end[i].y);
        points[G_N_ELEMENTS(end) + i] = escalator_point(escalator, -end[i].x, -end[i].y);
    }
    return thr_shape_from_outline(&(ThrPoints){points, G_N_ELEMENTS(points)});
}

static void add_piece(ThrStandPart part G_GNUC_UNUSED, const vec3s corners[4], gpointer pieces)
{
    vec2s points[4];
    for (guint i = 0; i < G_N_ELEMENTS(points); i++)
        points[i] = glms_vec2(corners[i]);
    g_ptr_array_add(pieces, thr_shape_from_outline(&(ThrPoints){points, G_N_ELEMENTS(points)}));
}

/* Each block of level rows is one solid. Raked ones are part of the terrain. */
static void add_benches(const ThrScene *scene, const ThrFloorPlan *plan, GPtrArray **lists)
{
    for (guint i = 0; i < scene->seating.count; i++) {
        const ThrSeating *seating = &scene->seating.items[i];
        if (seating->kind != THR_SEATING_BUILT || thr_seating_is_raked(seating))
            continue;
        g_auto(ThrStand) stand = thr_stand_make(seating, thr_seating_base(scene, i, plan->terrain));
        g_autoptr(GPtrArray) pieces =
            g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
        thr_stand_plan(&stand, 0, add_piece, pieces);
        add_solid(plan, thr_shape_unite(pieces), THR_FLOOR_NEAR(stand.base), lists);
    }
}

GPtrArray *thr_solids_lay(const ThrScene *scene, const ThrFloorPlan *plan,
                          const Escalator *escalators)
{
    g_autofree GPtrArray **lists = g_new0(GPtrArray *, plan->layer_count);
    for (guint layer = 0; layer < plan->layer_count; layer++)
        lists[layer] = g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *wall = &scene->walls.items[i];
        add_solid(plan, thr_shape_from_wall(wall), THR_FLOOR_HINT(wall, points), lists);
    }
    if (scene->surfaces.count > 0)
        add_solid(plan, thr_shape_from_closed_surfaces(&scene->surfaces), THR_FLOOR_NEAR(NAN),
                  lists);
    g_autoptr(ThrShape) passages = thr_shape_from_kind(&scene->surfaces, THR_GROUND_PASSAGE);
    for (guint i = 0; i < scene->buildings.count; i++) {
        const ThrBuilding *building = &scene->buildings.items[i];
        add_solid(plan, thr_shape_from_footprint(building, passages),
                  THR_FLOOR_HINT(building, outline), lists);
    }
    for (guint i = 0; i < scene->escalators.count; i++)
        add_solid(plan, escalator_shape(&escalators[i]),
                  (ThrFloorHint){.escalator = &escalators[i]}, lists);
    add_benches(scene, plan, lists);
    GPtrArray *solids = g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
    for (guint layer = 0; layer < plan->layer_count; layer++) {
        g_ptr_array_add(solids, thr_shape_unite(lists[layer]));
        g_ptr_array_unref(lists[layer]);
    }
    return solids;
}
