/* Floors that can be walked between form regions. Those that are small beside the largest are the
 * tops of walls and tables, and the insides of solid things. The rest claim their cells in turn. */
#include "sim/ground/heightfield.h"

#define STOREY 1.0f     /* metres */
#define MIN_REGION 0.3f /* of the largest */
#define RIVAL_REGION \
    0.5f /* of the largest: of such regions the lower wins, as a floor over its roof */

typedef struct {
    guint floor, cell;
} Spot;

typedef struct {
    Spot lowest;
    guint size;
    float storey; /* the level of its lowest floor, roughly */
    gboolean is_rival;
} Region;

typedef struct {
    const ThrCellGrid *grid;
    const ThrFloors *floors;
    const ThrGround *settings;
    float rise; /* the most between two cells side by side */
    guint8 *seen;
    Spot *queue;
} Walk;

static gboolean are_joined(const Walk *walk, ThrFloor a, ThrFloor b)
{
    return fabsf(a.level - b.level) <= walk->rise &&
           fminf(a.ceiling, b.ceiling) - fmaxf(a.level, b.level) >=
               walk->settings->headroom - walk->rise;
}

/* Queues every floor that is reached from `start`, nearest first, and returns how many. With
 * `levels`, each claims its cell, and none is reached through a cell that is taken. */
static guint flood(const Walk *walk, Spot start, guint8 mark, float *levels)
{
    const ThrFloor *floors = walk->floors->floors;
    const int sides[] = {-1, 1, -walk->grid->columns, walk->grid->columns};
    guint count = 0;
    walk->queue[count++] = start;
    walk->seen[start.floor] = mark;
    if (levels)
        levels[start.cell] = floors[start.floor].level;
    for (guint done = 0; done < count; done++) {
        Spot from = walk->queue[done];
        for (int side = 0; side < 4; side++) {
            guint cell = from.cell + sides[side];
            for (guint i = walk->floors->firsts[cell]; i < walk->floors->firsts[cell + 1]; i++) {
                if (walk->seen[i] == mark || (levels && !isnan(levels[cell])) ||
                    !are_joined(walk, floors[from.floor], floors[i]))
                    continue;
                walk->seen[i] = mark;
                walk->queue[count++] = (Spot){i, cell};
                if (levels)
                    levels[cell] = floors[i].level;
            }
        }
    }
    return count;
}

static GArray *find_regions(const Walk *walk)
{
    GArray *regions = g_array_new(FALSE, FALSE, sizeof(Region));
    const ThrFloor *floors = walk->floors->floors;
    for (guint cell = 0; cell < thr_cell_grid_size(walk->grid); cell++) {
        for (guint i = walk->floors->firsts[cell]; i < walk->floors->firsts[cell + 1]; i++) {
            if (walk->seen[i])
                continue;
            Region region = {{i, cell}, flood(walk, (Spot){i, cell}, 1, NULL)};
            for (guint j = 0; j < region.size; j++) {

                if (floors[walk->queue[j].floor].level < floors[region.lowest.floor].level)
                    region.lowest = walk->queue[j];
            }
            region.storey = roundf(floors[region.lowest.floor].level / STOREY);
            g_array_append_val(regions, region);
        }
    }
    return regions;
}

static int compare_regions(gconstpointer first, gconstpointer second)
{
    const Region *a = first;
    const Region *b = second;
    if (a->is_rival != b->is_rival)
        return b->is_rival - a->is_rival;
    if (a->is_rival && a->storey != b->storey)
        return a->storey < b->storey ? -1 : 1;
    return (b->size > a->size) - (b->size < a->size);
}

/* Where a region lies over itself, as at a bridge, the lower floor has the cell. The floors that
 * are left may fall apart, so each piece that is large enough is flooded from a start of its own.
 */
static guint claim_region(const Walk *walk, const Region *region, guint min_size, float *levels)
{
    guint count = flood(walk, region->lowest, 2, NULL);
    g_autofree Spot *spots = g_memdup2(walk->queue, count * sizeof *spots);
    for (guint i = 0; i < count; i++) {
        for (guint below = walk->floors->firsts[spots[i].cell]; below < spots[i].floor; below++) {
            if (walk->seen[below] >= 2)
                walk->seen[spots[i].floor] = 3;
        }
    }
    guint claimed = 0;
    for (guint i = 0; i < count; i++) {
        if (walk->seen[spots[i].floor] == 3 || !isnan(levels[spots[i].cell]))
            continue;
        guint size = flood(walk, spots[i], 3, levels);
        for (guint j = 0; size < min_size && j < size; j++)
            levels[walk->queue[j].cell] = NAN;
        claimed += size < min_size ? 0 : size;
    }
    for (guint i = 0; i < count; i++)
        walk->seen[spots[i].floor] = 1;
    return claimed;
}

/* Two levels that meet at a drop need an edge between them, so the upper gives up its rim. */
static void part_cliffs(const Walk *walk, float *levels)
{
    gsize size = thr_cell_grid_size(walk->grid);
    const int sides[] = {-1, 1, -walk->grid->columns, walk->grid->columns};
    g_autofree float *old = g_memdup2(levels, size * sizeof *levels);
    for (gsize cell = 0; cell < size; cell++) {
        for (int side = 0; side < 4 && !isnan(old[cell]); side++) {
            if (old[cell] - old[cell + sides[side]] > walk->rise)
                levels[cell] = NAN;
        }
    }
}

/* Cells that meet only at a corner would make rings touch. */
static void part_corners(const ThrCellGrid *grid, float *levels)
{
    gsize up = grid->columns;
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (gsize cell = 0; cell + up + 1 < thr_cell_grid_size(grid); cell++) {
            gboolean is_free = !isnan(levels[cell]);
            if (is_free == !isnan(levels[cell + up + 1]) && is_free != !isnan(levels[cell + 1]) &&
                is_free != !isnan(levels[cell + up])) {
                levels[is_free ? cell + up + 1 : cell + up] = NAN;
                changed = TRUE;
            }
        }
    }
}

ThrLevels thr_levels_choose(const ThrCellGrid *grid, const ThrFloors *floors,
                            const ThrGround *settings)
{
    gsize size = thr_cell_grid_size(grid);
    float cell_area = grid->cell * grid->cell;
    g_autofree guint8 *seen = g_new0(guint8, floors->firsts[size]);
    g_autofree Spot *queue = g_new(Spot, floors->firsts[size]);
    Walk walk = {.grid = grid,
                 .floors = floors,
                 .settings = settings,
                 .rise = fmaxf(settings->step, grid->cell * tanf(glm_rad(settings->slope))) + 1e-3f,
                 .seen = seen,
                 .queue = queue};
    ThrLevels chosen = {g_new(float, size)};
    for (gsize i = 0; i < size; i++)
        chosen.levels[i] = NAN;
    g_autoptr(GArray) regions = find_regions(&walk);
    guint largest = 0;
    for (guint i = 0; i < regions->len; i++)
        largest = MAX(largest, g_array_index(regions, Region, i).size);
    for (guint i = 0; i < regions->len; i++)
        g_array_index(regions, Region, i).is_rival =
            g_array_index(regions, Region, i).size >= RIVAL_REGION * largest;
    g_array_sort(regions, compare_regions);
    for (guint i = 0; i < regions->len; i++) {
        const Region *region = &g_array_index(regions, Region, i);
        if (region->size < MIN_REGION * largest)
            chosen.cut_off_area += cell_area * region->size;
        else
            chosen.covered_area +=
                cell_area *
                (region->size - claim_region(&walk, region, largest / 10, chosen.levels));
    }
    part_cliffs(&walk, chosen.levels);
    part_corners(grid, chosen.levels);
    guint count = 0;
    for (gsize i = 0; i < size; i++)
        count += !isnan(chosen.levels[i]);
    chosen.area = cell_area * count;
    return chosen;
}
