#include "sim/crowd/plan/costs.h"

#include "sim/crowd/plan/surface-costs.h"
#include "sim/world/scan.h"

/* At full strength a metre along a guide costs this many times less, and against it so many more.
 */
#define GUIDE_GAIN 19.0f
#define GUIDE_RESISTANCE 2.0f
#define GUIDE_CORE 0.7f   /* the share of its width at full effect */
#define GUIDE_STROKE 0.5f /* metres */
#define COST_MARGIN 0.4f  /* metres round a costly area, as people cut the corners of a field */

Raster thr_raster_over(ThrSegment box, guint layers, float finest, guint max_count)
{
    vec2s size = plane_offset(box.from, box.to);
    float cell = MAX(finest, sqrtf(size.x * size.y / max_count));
    cell = MAX(cell, MAX(size.x, size.y) * FIELD_TILE / max_count);
    return (Raster){.low_x = box.from.x - 0.47f * cell,
                    .low_y = box.from.y - 0.47f * cell,
                    .cell = cell,
                    .layers = (int)layers,
                    .columns = ((int)(size.x / cell + 2) / FIELD_TILE + 1) * FIELD_TILE,
                    .rows = ((int)(size.y / cell + 2) / FIELD_TILE + 1) * FIELD_TILE};
}

ThrCellRange thr_raster_range(Raster raster, ThrSegment box, float margin)
{
    vec2s low = raster_place(raster, glms_vec2_subs(glms_vec2_minv(box.from, box.to), margin));
    vec2s high = raster_place(raster, glms_vec2_adds(glms_vec2_maxv(box.from, box.to), margin));
    return (ThrCellRange){.left = MAX((int)low.x, 0),
                          .bottom = MAX((int)low.y, 0),
                          .right = MIN((int)high.x, raster.columns - 1),
                          .top = MIN((int)high.y, raster.rows - 1)};
}

void thr_raster_fill(Raster raster, const ThrShape *shape, void (*visit)(gsize cell, gpointer data),
                     gpointer data)
{
    g_autoptr(GArray) edges = thr_shape_edges(shape);
    thr_scan_inside(raster, edges, visit, data);
}

static gboolean guides_group(const ThrGuide *guide, guint group)
{
    gboolean named = guide->groups.count == 0;
    for (guint i = 0; i < guide->groups.count; i++)
        named |= guide->groups.items[i].index == (int)group;
    return named && guide->strength > 0 && guide->points.count > 1;
}

gboolean thr_costs_are_shaped(const ThrScene *scene, guint group)
{
    gboolean shaped = FALSE;
    for (guint i = 0; i < scene->guides.count; i++)
        shaped |= guides_group(&scene->guides.items[i], group);
    for (guint i = 0; i < scene->areas.count; i++)
        shaped |= scene->areas.items[i].cost > 0;
    return shaped;
}

gboolean thr_costs_are_alike(ThrWorld *world, guint a, guint b)
{
    const ThrScene *scene = thr_world_scene(world);
    for (guint i = 0; i < scene->guides.count; i++) {
        if (guides_group(&scene->guides.items[i], a) != guides_group(&scene->guides.items[i], b))
            return FALSE;
    }
    return thr_world_roadmap(world, scene->groups.items[a].radius) ==
           thr_world_roadmap(world, scene->groups.items[b].radius);
}

typedef void (*StepVisitor)(int from, int to, int direction, gpointer data);

/* Visits each open step to the EAST or NORTH. The roadmap says which are, so a wall may be thinner
 * than a cell. */
static void visit_steps(const ThrRoadmap *roadmap, Raster raster, StepVisitor visit, gpointer data)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    for (int row = 0; row < raster.layers * (raster.rows - 1); row++) {
        int layer = row / (raster.rows - 1);
        int y = row % (raster.rows - 1);
        int triangle =
            thr_roadmap_locate(roadmap, (ThrLayerPoint){raster_centre(raster, 0, y), layer});
        for (int x = 0; x + 1 < raster.columns; x++) {
            vec2s centre = raster_centre(raster, x, y);
            triangle = road_locate(triangles, triangle, centre);
            if (triangles[triangle].region == NO_REGION)
                continue;
            int cell = raster_cell(raster, x, y, layer);
            if (road_reach(triangles, triangle, centre, raster_centre(raster, x + 1, y)) == layer)
                visit(cell, cell + 1, EAST, data);
            int beyond = road_reach(triangles, triangle, centre, raster_centre(raster, x, y + 1));
            if (beyond != NO_LAYER)
                visit(cell, raster_cell(raster, x, y + 1, beyond), NORTH, data);
        }
    }
}

typedef struct {
    Raster raster;
    float *costs;
    gint16 *links;
} Steps;

static void open_step(int from, int to, int direction, gpointer data)
{
    const Steps *steps = data;
    steps->costs[DIRECTIONS * (gsize)from + direction] =
        steps->costs[DIRECTIONS * (gsize)to + direction + 2] = steps->raster.cell;
}

static void link_step(int from, int to, int direction, gpointer data)
{
    const Steps *steps = data;
    int plane = (int)thr_raster_size(steps->raster);
    if (direction != NORTH)
        return;
    steps->links[2 * from] = (gint16)(to / plane - from / plane);
    steps->links[2 * to + 1] = (gint16)(from / plane - to / plane);
}

gint16 *thr_costs_link(ThrWorld *world, Raster raster)
{
    if (raster.layers <= 1)
        return NULL;
    Steps steps = {.raster = raster, .links = g_new0(gint16, 2 * thr_raster_volume(raster))};
    visit_steps(thr_world_roadmap(world, 0), raster, link_step, &steps);
    return steps.links;
}

typedef struct {
    float *costs;
    float extra;
} Discomfort;

static void add_discomfort(gsize cell, gpointer data)
{
    const Discomfort *discomfort = data;
    for (int way = 0; way < DIRECTIONS; way++)
        discomfort->costs[DIRECTIONS * cell + way] += discomfort->extra;
}

/* The stretch of a guide that is nearest to a cell. */
typedef struct {
    vec2s way;
    float weight; /* from 0 at the guide's edge to 1 in its core */
    float nearness, strength;
} Influence;

/* Where floors are stacked, a guide is taken in short strokes, each of which has one level. */
static GArray *split_guide(const ThrGuide *guide, Raster raster)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    g_array_append_val(points, guide->points.items[0]);
    for (guint i = 1; i < guide->points.count; i++) {
        const vec2s *ends = &guide->points.items[i - 1];
        int pieces =
            raster.layers > 1 ? 1 + (int)(plane_distance(ends[0], ends[1]) / GUIDE_STROKE) : 1;
        for (int piece = 1; piece < pieces; piece++)
            g_array_append_vals(points, glms_vec2_lerp(ends[0], ends[1], (float)piece / pieces).raw,
                                1);
        g_array_append_val(points, ends[1]);
    }
    return points;
}

static void trace_guide(const ThrFloorPlan *floors, const ThrGuide *guide, Raster raster,
                        Influence *influences)
{
    g_autoptr(GArray) split = split_guide(guide, raster);
    const vec2s *points = (const vec2s *)split->data;
    g_autofree float *levels =
        thr_floor_plan_drape(floors, points, split->len, THR_FLOOR_HINT(guide, points));
    float reach = MAX(guide->width / 2, 1.5f * raster.cell);
    for (guint i = 1; i < split->len; i++) {
        ThrSegment stroke = {points[i - 1], points[i]};
        ThrCellRange range = thr_raster_range(raster, stroke, reach);
        for (int y = range.bottom; y <= range.top; y++) {
            for (int x = range.left; x <= range.right; x++) {
                vec2s centre = raster_centre(raster, x, y);
                float nearness =
                    1 - plane_distance(centre, plane_nearest(stroke, centre, 0)) / reach;
                int layer =
                    raster.layers > 1
                        ? thr_floor_plan_find(floors, (vec3s){{centre.x, centre.y, levels[i]}})
                              .layer
                        : 0;
                if (nearness <= 0 || layer == NO_LAYER)
                    continue;
                Influence *influence = &influences[raster_cell(raster, x, y, layer)];
                /* Outside a bend both stretches are equally near, and the later leads on. */
                if (nearness > influence->nearness - 1e-3f)
                    *influence = (Influence){.way = plane_direction(stroke.from, stroke.to),
                                             .weight = MIN(nearness / (1 - GUIDE_CORE), 1),
                                             .nearness = nearness,
                                             .strength = guide->strength};
            }
        }
    }
}

static void follow_guides(const ThrWorld *world, guint group, Raster raster, float *costs)
{
    const ThrScene *scene = thr_world_scene(world);
    g_autofree Influence *influences = g_new0(Influence, thr_raster_volume(raster));
    for (guint i = 0; i < scene->guides.count; i++) {
        if (guides_group(&scene->guides.items[i], group))
            trace_guide(thr_world_floors(world), &scene->guides.items[i], raster, influences);
    }
    for (gsize cell = 0; cell < thr_raster_volume(raster); cell++) {
        const Influence *guide = &influences[cell];
        const float along[DIRECTIONS] = {guide->way.x, guide->way.y, -guide->way.x, -guide->way.y};
        for (int way = 0; way < DIRECTIONS && guide->weight > 0; way++) {
            float effect = guide->weight * guide->strength * along[way];
            if (costs[DIRECTIONS * cell + way] < UNREACHED)
                costs[DIRECTIONS * cell + way] *=
                    effect > 0 ? 1 / (1 + GUIDE_GAIN * guide->strength * effect)
                               : 1 - GUIDE_RESISTANCE * effect;
        }
    }
}

void thr_costs_fill(ThrWorld *world, guint group, Raster raster, float *costs)
{
    const ThrScene *scene = thr_world_scene(world);
    for (gsize i = 0; i < DIRECTIONS * thr_raster_volume(raster); i++)
        costs[i] = UNREACHED;
    visit_steps(thr_world_roadmap(world, scene->groups.items[group].radius), raster, open_step,
                &(Steps){raster, costs});
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        if (area->cost == 0)
            continue;
        g_autoptr(ThrShape) outline = thr_shape_from_outline(&area->outline);
        g_autoptr(ThrShape) grown = thr_shape_grow(outline, COST_MARGIN);
        g_autoptr(ThrLayeredShape) laid =
            thr_floor_plan_lay(thr_world_floors(world), grown, THR_FLOOR_HINT(area, outline));
        for (guint layer = 0; layer < laid->count; layer++) {
            Discomfort discomfort = {costs + DIRECTIONS * thr_raster_size(raster) * layer,
                                     area->cost * raster.cell};
            if (laid->layers[layer])
                thr_raster_fill(raster, laid->layers[layer], add_discomfort, &discomfort);
        }
    }
    thr_surface_costs_add(world, raster, costs);
    follow_guides(world, group, raster, costs);
}
