/* A vector distance transform gives each cell its nearest wall. The
 * middle of a passage is where the fronts from its two sides meet. */
#include "sim/crowd/plan/keep.h"

#define FINEST_CELL 0.2f
#define MAX_CELLS 400000
#define WALL_MARGIN 1.0f  /* metres outside an area within which a wall is its wall */
#define WALLED_SHARE 0.6f /* of an outline's length: with less wall, the outline is the wall */
#define MIDDLE_BAND 0.6f  /* metres from the middle within which the side is in doubt */

/* One area's part of the raster. */
typedef struct {
    Raster raster;
    vec2s *nearest; /* the wall's point; infinite while unknown */
} Part;

static void mark_inside(gsize cell, gpointer inside)
{
    ((gboolean *)inside)[cell] = TRUE;
}

static void offer(const Part *part, int x, int y, vec2s wall)
{
    vec2s centre = raster_centre(part->raster, x, y);
    vec2s *nearest = &part->nearest[y * part->raster.columns + x];
    if (plane_distance(centre, wall) < plane_distance(centre, *nearest))
        *nearest = wall;
}

/* Returns the length of wall that it has used. */
static float seed_walls(const Part *part, const GArray *walls, const gboolean *allowed)
{
    float length = 0;
    for (guint i = 0; i < walls->len; i++) {
        ThrSegment wall = g_array_index(walls, ThrSegment, i);
        ThrCellRange range = thr_raster_range(part->raster, wall, part->raster.cell);
        for (int y = range.bottom; y <= range.top; y++) {
            for (int x = range.left; x <= range.right; x++) {
                vec2s centre = raster_centre(part->raster, x, y);
                vec2s point = plane_nearest(wall, centre, 0);
                if (plane_distance(centre, point) < part->raster.cell &&
                    allowed[y * part->raster.columns + x]) {
                    offer(part, x, y, point);
                    length += part->raster.cell / 2;
                }
            }
        }
    }
    return length;
}

static void propagate(const Part *part)
{
    int columns = part->raster.columns;
    int cells = (int)thr_raster_size(part->raster);
    for (int pass = 0; pass < 4; pass++) {
        for (int i = 0; i < cells; i++) {
            int x = pass % 3 == 0 ? i % columns : columns - 1 - i % columns;
            int y = pass % 2 == 0 ? i / columns : part->raster.rows - 1 - i / columns;
            int before_x = CLAMP(pass % 3 == 0 ? x - 1 : x + 1, 0, columns - 1);
            int before_y = CLAMP(pass % 2 == 0 ? y - 1 : y + 1, 0, part->raster.rows - 1);
            offer(part, x, y, part->nearest[y * columns + before_x]);
            offer(part, x, y, part->nearest[before_y * columns + x]);
        }
    }
}

static vec2s wallward(const Part *part, int x, int y)
{
    return plane_direction(raster_centre(part->raster, x, y),
                           part->nearest[y * part->raster.columns + x]);
}

/* How far one can go from the wall before another is nearer, as a share of MIDDLE_BAND. */
static float certainty(const Part *part, int x, int y)
{
    vec2s own = wallward(part, x, y);
    int steps = MAX(1, (int)(MIDDLE_BAND / part->raster.cell + 0.5f));
    for (int step = 1; step <= steps; step++) {
        vec2s place = plane_mul_add(VEC2(x + 0.5f, y + 0.5f), own, -step);
        if (raster_holds(part->raster, place) &&
            plane_dot(own, wallward(part, (int)place.x, (int)place.y)) < -0.3f)
            return (step - 1.0f) / steps;
    }
    return 1;
}

/* `shape` is the part of an area on one layer, whose walls and cells are given. */
static void add_area(const ThrShape *shape, ThrKeep side, const GArray *walls, Raster raster,
                     KeepCell *cells)
{
    g_autoptr(ThrShape) grown = thr_shape_grow(shape, WALL_MARGIN + raster.cell);
    g_autoptr(GArray) outline = thr_shape_edges(shape);
    ThrCellRange range =
        thr_raster_range(raster, thr_box_around(outline), WALL_MARGIN + 2 * raster.cell);
    vec2s low = raster_centre(raster, range.left, range.bottom);
    Raster own = {.low_x = low.x,
                  .low_y = low.y,
                  .cell = raster.cell,
                  .columns = range.right - range.left + 1,
                  .rows = range.top - range.bottom + 1};
    gsize size = thr_raster_size(own);
    g_autofree vec2s *nearest = g_new(vec2s, size);
    g_autofree gboolean *inside = g_new0(gboolean, size);
    g_autofree gboolean *near = g_new0(gboolean, size);
    Part part = {own, nearest};
    for (gsize i = 0; i < size; i++)
        nearest[i] = VEC2(UNREACHED, UNREACHED);
    thr_raster_fill(own, shape, mark_inside, inside);
    thr_raster_fill(own, grown, mark_inside, near);

    float perimeter = 0;
    for (guint i = 0; i < outline->len; i++)
        perimeter += plane_distance(g_array_index(outline, ThrSegment, i).from,
                                    g_array_index(outline, ThrSegment, i).to);
    if (seed_walls(&part, walls, near) < WALLED_SHARE * perimeter)
        seed_walls(&part, outline, near);
    propagate(&part);
    for (int i = 0; i < (int)size; i++) {
        int x = i % own.columns;
        int y = i / own.columns;
        if (inside[i])
            cells[(gsize)(range.bottom + y) * raster.columns + range.left + x] = (KeepCell){
                wallward(&part, x, y), certainty(&part, x, y), side == THR_KEEP_RIGHT ? 1 : -1};
    }
}

KeepCell *thr_keep_field(ThrWorld *world, Raster *raster)
{
    const ThrScene *scene = thr_world_scene(world);
    ThrSegment box = THR_NO_BOX;
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        for (guint j = 0; j < area->outline.count && area->keep != THR_KEEP_OFF; j++)
            thr_box_widen(&box, area->outline.items[j]);
    }
    *raster = (Raster){.cell = 1};
    if (isinf(box.from.x))
        return NULL;
    box = (ThrSegment){glms_vec2_subs(box.from, 2 * WALL_MARGIN),
                       glms_vec2_adds(box.to, 2 * WALL_MARGIN)};
    *raster = thr_raster_over(box, thr_world_floors(world)->layer_count, FINEST_CELL, MAX_CELLS);
    KeepCell *cells = g_new0(KeepCell, thr_raster_volume(*raster));
    for (guint i = 0; i < scene->areas.count; i++) {
        const ThrArea *area = &scene->areas.items[i];
        g_autoptr(ThrLayeredShape) laid =
            area->keep != THR_KEEP_OFF ? thr_world_area(world, area) : NULL;
        for (guint layer = 0; laid && layer < laid->count; layer++) {
            if (laid->layers[layer] && thr_shape_area(laid->layers[layer]) > 0)
                add_area(laid->layers[layer], area->keep, thr_world_walls(world, layer), *raster,
                         cells + layer * thr_raster_size(*raster));
        }
    }
    return cells;
}
