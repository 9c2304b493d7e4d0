#include "sim/world/solids.h"

#include "sim/seating/stand.h"
#include "sim/world/surface-shapes.h"

/* Metres from the middle of a seat on a modelled tier, that are not free ground. */
#define TIER_BEHIND 0.62f
#define TIER_AHEAD 0.43f
#define TIER_BESIDE 0.15f
#define TIER_TOLERANCE 0.02f /* by which corners are left out */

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

static ThrShape *row_shape(const Seat *seats, guint count)
{
    g_autofree vec2s *outline = g_new(vec2s, 2 * (gsize)count + 4);
    for (guint i = 0; i < count + 2; i++) {
        const Seat *seat = &seats[CLAMP(i, 1, count) - 1];
        float aside = i == 0 ? -TIER_BESIDE : i > count ? TIER_BESIDE : 0;
        vec2s at = plane_mul_add(seat->at, plane_left_perp(seat->facing), aside);
        outline[i] = plane_mul_add(at, seat->facing, TIER_AHEAD);
        outline[2 * count + 3 - i] = plane_mul_add(at, seat->facing, -TIER_BEHIND);
    }
    guint kept = 1;
    for (guint i = 1; i < 2 * count + 4; i++) {
        vec2s next = outline[(i + 1) % (2 * count + 4)];
        if (plane_distance(outline[i], plane_nearest((ThrSegment){outline[kept - 1], next},
                                                     outline[i], 0)) > TIER_TOLERANCE)
            outline[kept++] = outline[i];
    }
    return thr_shape_from_outline(&(ThrPoints){outline, kept});
}

/* Seats whose surface could be walked on are closed row by row. Otherwise walkers would be pushed
 * onto the tiers, and caught between the seated. */
static void add_tiers(const ThrFloorPlan *plan, const ThrSeats *seats, guint seating,
                      GPtrArray **lists)
{
    for (guint i = seats->firsts[seating]; i < seats->firsts[seating + 1];
         i = (guint)thr_seat_at(seats, i)->row_end) {
        const Seat *seat = thr_seat_at(seats, i);
        guint count = (guint)seat->row_end - i;
        g_autofree guint8 *is_closed = g_new0(guint8, plan->layer_count);
        for (const Seat *own = seat; own < seat + count; own++) {
            int cell = floor_under(plan->map, own->at, own->floor + own->height, own->height / 2);
            if (cell < 0 || is_closed[plan->map.cells[cell].layer])
                continue;
            is_closed[plan->map.cells[cell].layer] = TRUE;
            g_ptr_array_add(lists[plan->map.cells[cell].layer], row_shape(seat, count));
        }
    }
}

GPtrArray *thr_solids_lay(const ThrScene *scene, const ThrFloorPlan *plan,
                          const Escalator *escalators, const ThrSeats *seats)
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
    for (guint i = 0; i < scene->seating.count && plan->terrain; i++) {
        if (scene->seating.items[i].kind != THR_SEATING_BUILT)
            add_tiers(plan, seats, i, lists);
    }
    GPtrArray *solids = g_ptr_array_new_with_free_func((GDestroyNotify)thr_shape_free);
    for (guint layer = 0; layer < plan->layer_count; layer++) {
        g_ptr_array_add(solids, thr_shape_unite(lists[layer]));
        g_ptr_array_unref(lists[layer]);
    }
    return solids;
}
