#include "sim/world/floor-plan.h"

#include "sim/seating/seats.h"
#include "sim/seating/stand.h"

/* Metres round a point within which its floor is looked for. One that gives no height prefers a
 * default floor that is this near, as it does when it is merely inside a pillar or on a table. */
#define POINT_RADIUS 0.35f
#define DEFAULT_REACH 1.2f
#define EDGE_CELLS 4 /* by which a simplified contour may lie off its spans, and more */
#define CLEARING_CELLS \
    1.1f                   /* by which a floor that was passed over is cleared, for that reason \
                            */
#define CONTROL_REACH 0.2f /* metres within which a curve passes one of its own points */

void thr_layered_shape_free(ThrLayeredShape *shape)
{
    if (!shape)
        return;
    for (guint i = 0; i < shape->count; i++)
        thr_shape_free(shape->layers[i]);
    g_free(shape->layers);
    g_free(shape);
}

static gboolean has_default_floor(const ThrTerrain *terrain, vec2s point)
{
    const ThrFloors *floors = &terrain->floors;
    guint column = thr_raster_index(floors->raster, point);
    for (guint i = floors->firsts[column]; i < floors->firsts[column + 1]; i++) {
        if (floors->spans[i].rank == THR_FLOOR_DEFAULT)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_near_default_floor(const ThrTerrain *terrain, vec2s point)
{
    enum {
        SPOKES = 12,
        RINGS = 3
    };
    gboolean found = has_default_floor(terrain, point);
    for (int i = 0; i < SPOKES * RINGS && !found; i++) {
        float angle = THR_TAU * i / SPOKES;
        int ring = 1 + i / SPOKES;
        found = has_default_floor(terrain, plane_mul_add(point, VEC2(cosf(angle), sinf(angle)),
                                                         DEFAULT_REACH * ring / RINGS));
    }
    return found;
}

/* While the regions are chosen, the plan's picker has all of the terrain. */
static void use_point(const ThrFloorPlan *plan, vec3s point)
{
    if (isnan(point.x) ||
        (isnan(point.z) && is_near_default_floor(plan->terrain, glms_vec2(point))))
        return;
    const ThrFloors *floors = &plan->terrain->floors;
    int span = floor_under(thr_floors_map(floors), glms_vec2(point), point.z, floors->raster.cell);
    if (span >= 0 && plan->uses_region[floors->spans[span].region])
        return;
    g_autoptr(ThrShape) disc = thr_shape_from_disc(glms_vec2(point), POINT_RADIUS);
    thr_floor_picker_mark_regions(plan->picker, disc, THR_FLOOR_NEAR(point.z), plan->uses_region);
}

static void use_targets(const ThrFloorPlan *plan, const ThrTargets *targets)
{
    for (guint i = 0; i < targets->count; i++) {
        if (targets->items[i].kind == THR_TARGET_POINT)
            use_point(plan, targets->items[i].point);
    }
}

vec3s thr_queue_head(const ThrQueue *queue)
{
    vec2s head = queue->points.items[0];
    return (vec3s){{head.x, head.y, thr_floor_hint_height(THR_FLOOR_HINT(queue, points), head)}};
}

static void use_step(ThrStep *step, const char *place G_GNUC_UNUSED, gpointer plan)
{
    use_targets(plan, &step->go);
}

static void use_script(const ThrFloorPlan *plan, const ThrScript *script)
{
    thr_script_walk(script, "", use_step, (gpointer)plan);
}

static void use_seating(const ThrFloorPlan *plan, const ThrSeating *seating)
{
    if (seating->kind == THR_SEATING_BUILT) {
        vec2s way = plane_direction(seating->front.items[0], seating->front.items[1]);
        use_point(plan, glms_vec3_add(thr_stand_anchor(seating), (vec3s){{way.y, -way.x, 0}}));
    }
    for (guint i = 0; i < seating->seats.count; i++) {
        Seat seat = thr_seat_from_listed(seating, i, plan->terrain);
        vec2s stance = plane_mul_add(seat.at, seat.facing, SEAT_STANCE);
        use_point(plan, (vec3s){{stance.x, stance.y, seat.floor}});
    }
}

static void use_places(const ThrFloorPlan *plan, const ThrScene *scene)
{
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        g_autoptr(ThrShape) shape = thr_shape_from_outline(&area->outline);
        thr_floor_picker_mark_regions(plan->picker, shape, THR_FLOOR_HINT(area, outline),
                                      plan->uses_region);
    }
    for (guint i = 0; i < scene->paths.count; i++) {
        const ThrPath *path = &scene->paths.items[i];
        vec2s first = path->points.items[0];
        use_point(plan, (vec3s){{first.x, first.y,
                                 thr_floor_hint_height(THR_FLOOR_HINT(path, points), first)}});
    }
    g_autofree Escalator *escalators = thr_escalators_fit(scene, plan->terrain);
    for (guint i = 0; i < 2 * scene->escalators.count; i++) {
        const Escalator *escalator = &escalators[i / 2];
        float x = i % 2 ? escalator->length + ESCALATOR_LANDING : -ESCALATOR_LANDING;
        vec2s end = escalator_point(escalator, x, 0);
        use_point(plan, (vec3s){{end.x, end.y, escalator_height(escalator, x)}});
    }
    for (guint i = 0; i < scene->groups.count; i++) {
        const ThrGroup *group = &scene->groups.items[i];
        use_targets(plan, &group->to);
        use_script(plan, &group->script);
        for (guint j = 0; j < group->agents.count; j++) {
            use_point(plan, group->agents.items[j].at);
            use_targets(plan, &group->agents.items[j].to);
            use_script(plan, &group->agents.items[j].script);
        }
    }
    for (guint i = 0; i < scene->cues.count; i++)
        use_script(plan, &scene->cues.items[i].steps);
    for (guint i = 0; i < scene->queues.count; i++)
        use_point(plan, thr_queue_head(&scene->queues.items[i]));
    for (guint i = 0; i < scene->seating.count; i++)
        use_seating(plan, &scene->seating.items[i]);
}

static void number_layers(ThrFloorPlan *plan)
{
    const ThrFloors *floors = &plan->terrain->floors;
    plan->layers = g_new(int, floors->layer_count);
    for (guint i = 0; i < floors->layer_count; i++)
        plan->layers[i] = NO_LAYER;
    plan->layer_count = 0;
    FloorCell *cells = g_memdup2(floors->cells, thr_floors_span_count(floors) * sizeof *cells);
    for (guint i = 0; i < thr_floors_span_count(floors); i++) {
        int *layer = &plan->layers[cells[i].layer];
        gboolean is_used = plan->uses_region[floors->spans[i].region];
        if (is_used && *layer == NO_LAYER)
            *layer = (int)plan->layer_count++;
        cells[i].layer = (short)(is_used ? *layer : NO_LAYER);
    }
    plan->map = (FloorMap){floors->firsts, cells, floors->raster};
}

ThrFloorPlan *thr_floor_plan_new(const ThrScene *scene, const ThrTerrain *terrain)
{
    ThrFloorPlan *plan = g_new(ThrFloorPlan, 1);
    *plan = (ThrFloorPlan){.terrain = terrain, .layer_count = 1};
    if (!terrain)
        return plan;
    plan->uses_region = g_new(gboolean, terrain->floors.region_count);
    for (guint i = 0; i < terrain->floors.region_count; i++)
        plan->uses_region[i] = terrain->regions[i].is_default;
    plan->picker =
        thr_floor_picker_new(terrain, thr_floors_map(&terrain->floors), scene->ground.headroom);
    use_places(plan, scene);
    thr_floor_picker_free(plan->picker);
    number_layers(plan);
    plan->picker = thr_floor_picker_new(terrain, plan->map, scene->ground.headroom);
    return plan;
}

void thr_floor_plan_free(ThrFloorPlan *plan)
{
    if (!plan)
        return;
    thr_floor_picker_free(plan->picker);
    g_free((FloorCell *)plan->map.cells);
    g_free(plan->uses_region);
    g_free(plan->layers);
    g_free(plan);
}

static int compare_columns(gconstpointer a, gconstpointer b)
{
    return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

/* The cells of a layer among `places`, a little enlarged, as boxes. */
static GArray *boxes_on_layer(const ThrFloorPlan *plan, const GArray *places, int layer)
{
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < places->len; i++) {
        ThrSpanPlace place = g_array_index(places, ThrSpanPlace, i);
        if (plan->map.cells[place.span].layer == layer)
            g_array_append_val(columns, place.column);
    }
    g_array_sort(columns, compare_columns);
    const guint *items = (const guint *)columns->data;
    float margin = (0.5f + CLEARING_CELLS) * plan->map.raster.cell;
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(ThrSegment));
    for (guint first = 0, last = 0; first < columns->len; first = ++last) {
        while (last + 1 < columns->len && items[last + 1] == items[last] + 1)
            last++;
        ThrSegment box = {glms_vec2_subs(thr_raster_point(plan->map.raster, items[first]), margin),
                          glms_vec2_adds(thr_raster_point(plan->map.raster, items[last]), margin)};
        g_array_append_val(boxes, box);
    }
    return boxes;
}

ThrLayeredShape *thr_floor_plan_lay(const ThrFloorPlan *plan, const ThrShape *shape,
                                    ThrFloorHint hint)
{
    ThrLayeredShape *laid = g_new(ThrLayeredShape, 1);
    *laid = (ThrLayeredShape){.layers = g_new0(ThrShape *, plan->layer_count),
                              .count = plan->layer_count};
    if (!plan->terrain) {
        laid->layers[0] = thr_shape_copy(shape);
        return laid;
    }
    laid->low = INFINITY;
    laid->high = -INFINITY;
    ThrPickedFloors floors = thr_floor_picker_pick(plan->picker, shape, hint);
    for (guint i = 0; i < floors.picked->len; i++) {
        FloorCell cell = plan->map.cells[g_array_index(floors.picked, ThrSpanPlace, i).span];
        laid->low = MIN(laid->low, cell.level);
        laid->high = MAX(laid->high, cell.level);
        if (laid->layers[cell.layer])
            continue;
        g_autoptr(GArray) boxes = boxes_on_layer(plan, floors.passed, cell.layer);
        g_autoptr(ThrShape) others = boxes->len > 0 ? thr_shape_from_boxes(boxes) : NULL;
        laid->layers[cell.layer] =
            others ? thr_shape_subtract(shape, others) : thr_shape_copy(shape);
    }
    return laid;
}

float thr_floor_plan_level(const ThrFloorPlan *plan, ThrLayerPoint point)
{
    if (!plan->terrain)
        return 0;
    Raster raster = plan->map.raster;
    for (int reach = 0; reach <= EDGE_CELLS; reach++) {
        for (int i = 0; i < (2 * reach + 1) * (2 * reach + 1); i++) {
            int x = i % (2 * reach + 1) - reach;
            int y = i / (2 * reach + 1) - reach;
            guint column =
                thr_raster_index(raster, plane_mul_add(point.at, VEC2(x, y), raster.cell));
            for (guint span = plan->map.firsts[column]; span < plan->map.firsts[column + 1];
                 span++) {
                if (plan->map.cells[span].layer == point.layer)
                    return plan->map.cells[span].level;
            }
        }
    }
    return NAN;
}

float thr_floor_plan_height(const ThrFloorPlan *plan, vec3s point)
{
    if (!plan->terrain || !isnan(point.z))
        return plan->terrain ? point.z : 0;
    vec2s at = glms_vec2(point);
    int lowest = is_near_default_floor(plan->terrain, at)
                     ? -1
                     : floor_under(plan->map, at, plan->terrain->low.z, INFINITY);
    return lowest >= 0 ? plan->map.cells[lowest].level : thr_terrain_level(plan->terrain, at, NAN);
}

ThrLayerPoint thr_floor_plan_find(const ThrFloorPlan *plan, vec3s point)
{
    if (!plan->terrain)
        return (ThrLayerPoint){glms_vec2(point), 0};
    int span =
        floor_under(plan->map, glms_vec2(point), thr_floor_plan_height(plan, point), FLOOR_GAP);
    return (ThrLayerPoint){glms_vec2(point), span < 0 ? NO_LAYER : plan->map.cells[span].layer};
}

float *thr_floor_plan_drape(const ThrFloorPlan *plan, const vec2s *points, guint count,
                            ThrFloorHint hint)
{
    float *levels = g_new0(float, count);
    if (!plan->terrain || count == 0)
        return levels;
    float written = thr_floor_hint_height(hint, points[0]);
    float level = thr_floor_plan_height(plan, (vec3s){{points[0].x, points[0].y, written}});
    for (guint i = 0, next = 0; i < count; i++) {
        float tolerance = i == 0 ? INFINITY : FLOOR_GAP;
        for (; hint.points->heights && next < hint.points->count &&
               plane_distance(points[i], hint.points->items[next]) < CONTROL_REACH;
             next++) {
            level = isnan(hint.points->heights[next]) ? level : hint.points->heights[next];
            tolerance = isnan(hint.points->heights[next]) ? tolerance : INFINITY;
        }
        FloorSample sample;
        floor_sample(plan->map, points[i], level, tolerance, &sample);
        /* Past a wall or off an edge, a curve without heights comes back to the default floor. */
        if (sample.layer == NO_LAYER && isnan(written) &&
            has_default_floor(plan->terrain, points[i]))
            sample.level = thr_terrain_level(plan->terrain, points[i], NAN);
        levels[i] = level = sample.level;
    }
    return levels;
}
