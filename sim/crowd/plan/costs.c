#include "sim/crowd/plan/costs.h"

/* At full strength a metre along a guide costs this many times less, and against it so many more.
 */
#define GUIDE_GAIN 19.0f
#define GUIDE_RESISTANCE 2.0f
#define GUIDE_CORE 0.7f  /* the share of its width at full effect */
#define COST_MARGIN 0.4f /* metres round a costly area, as people cut the corners of a field */

Raster thr_raster_over(ThrSegment box, float finest, guint max_count)
{
    vec2s size = plane_offset(box.from, box.to);
    float cell = MAX(finest, sqrtf(size.x * size.y / max_count));
    cell = MAX(cell, MAX(size.x, size.y) * FIELD_TILE / max_count);
    return (Raster){.low_x = box.from.x - 0.47f * cell,
                    .low_y = box.from.y - 0.47f * cell,
                    .cell = cell,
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
    ThrCellRange range = thr_raster_range(raster, thr_box_around(edges), 0);
    for (int y = range.bottom; y <= range.top; y++) {
        for (int x = range.left; x <= range.right; x++) {
            if (plane_encloses((const ThrSegment *)edges->data, edges->len,
                               raster_centre(raster, x, y)))
                visit((gsize)y * raster.columns + x, data);
        }
    }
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

/* A step is open if the roadmap says so, which lets a wall be thinner than a cell. */
static void open_steps(const ThrRoadmap *roadmap, Raster raster, float *costs)
{
    const RoadTriangle *triangles = roadmap->triangles.items;
    for (gsize i = 0; i < DIRECTIONS * thr_raster_size(raster); i++)
        costs[i] = UNREACHED;
    for (int y = 0; y + 1 < raster.rows; y++) {
        int triangle = thr_roadmap_locate(roadmap, raster_centre(raster, 0, y));
        for (int x = 0; x + 1 < raster.columns; x++) {
            vec2s centre = raster_centre(raster, x, y);
            triangle = road_locate(triangles, triangle, centre);
            if (triangles[triangle].region == NO_REGION)
                continue;
            float *own = costs + DIRECTIONS * ((gsize)y * raster.columns + x);
            if (road_sees(triangles, triangle, centre, raster_centre(raster, x + 1, y)))
                own[EAST] = own[DIRECTIONS + WEST] = raster.cell;
            if (road_sees(triangles, triangle, centre, raster_centre(raster, x, y + 1)))
                own[NORTH] = own[DIRECTIONS * raster.columns + SOUTH] = raster.cell;
        }
    }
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

static void trace_guide(const ThrGuide *guide, Raster raster, Influence *influences)
{
    float reach = MAX(guide->width / 2, 1.5f * raster.cell);
    for (guint i = 1; i < guide->points.count; i++) {
        ThrSegment stroke = {guide->points.items[i - 1], guide->points.items[i]};
        ThrCellRange range = thr_raster_range(raster, stroke, reach);
        for (int y = range.bottom; y <= range.top; y++) {
            for (int x = range.left; x <= range.right; x++) {
                vec2s centre = raster_centre(raster, x, y);
                float nearness =
                    1 - plane_distance(centre, plane_nearest(stroke, centre, 0)) / reach;
                Influence *influence = &influences[(gsize)y * raster.columns + x];
                /* Outside a bend both stretches are equally near, and the later leads on. */
                if (nearness > 0 && nearness > influence->nearness - 1e-3f)
                    *influence = (Influence){.way = plane_direction(stroke.from, stroke.to),
                                             .weight = MIN(nearness / (1 - GUIDE_CORE), 1),
                                             .nearness = nearness,
                                             .strength = guide->strength};
            }
        }
    }
}

static void follow_guides(const ThrScene *scene, guint group, Raster raster, float *costs)
{
    g_autofree Influence *influences = g_new0(Influence, thr_raster_size(raster));
    for (guint i = 0; i < scene->guides.count; i++) {
        if (guides_group(&scene->guides.items[i], group))
            trace_guide(&scene->guides.items[i], raster, influences);
    }
    for (gsize cell = 0; cell < thr_raster_size(raster); cell++) {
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
    open_steps(thr_world_roadmap(world, scene->groups.items[group].radius), raster, costs);
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        if (area->cost == 0)
            continue;
        g_autoptr(ThrShape) outline = thr_shape_from_outline(&area->outline);
        g_autoptr(ThrShape) grown = thr_shape_grow(outline, COST_MARGIN);
        thr_raster_fill(raster, grown, add_discomfort,
                        &(Discomfort){costs, area->cost * raster.cell});
    }
    follow_guides(scene, group, raster, costs);
}
