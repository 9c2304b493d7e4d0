#include "sim/crowd/bands.h"

#define BIN 0.1f /* metres */
#define MAX_BINS 4096
#define MAIN_LEVELS 24
#define SIGHT \
    (FLOOR_GAP + 0.15f) /* a little more than kernels/crowd/neighbours.cl looks up and down */
#define MIN_HEIGHT_BINS 18
#define MAX_HEIGHT_BINS 80

typedef struct {
    float level, area;
} Level;

static int larger_first(const void *a, const void *b)
{
    return (((const Level *)a)->area < ((const Level *)b)->area) -
           (((const Level *)a)->area > ((const Level *)b)->area);
}

/* How much of one floor is looked through from another, if all lie over each other. */
static double weigh_bands(const Level *levels, float base, float height)
{
    double sum = 0;
    for (int i = 0; i < MAIN_LEVELS; i++) {
        float low = floorf((levels[i].level - SIGHT - base) / height) * height + base;
        float high = ceilf((levels[i].level + SIGHT - base) / height) * height + base;
        /* An empty band costs a little too. */
        sum += 0.05 * levels[i].area * levels[i].area * (high - low) / height;
        for (int j = 0; j < MAIN_LEVELS; j++)
            sum += levels[j].level >= low && levels[j].level < high
                       ? levels[i].area * levels[j].area
                       : 0;
    }
    return sum;
}

static gboolean lists_seats(const ThrScene *scene)
{
    for (guint i = 0; i < scene->seating.count; i++) {
        if (scene->seating.items[i].kind == THR_SEATING_LISTED)
            return TRUE;
    }
    return FALSE;
}

ThrBands thr_bands_choose(const ThrWorld *world)
{
    if (!thr_world_is_stacked(world))
        return (ThrBands){.has_heights = thr_world_terrain(world) ||
                                         lists_seats(thr_world_scene(world)) ||
                                         thr_world_scene(world)->escalators.count > 0};
    const ThrTerrain *terrain = thr_world_terrain(world);
    const FloorCell *cells = thr_world_floors(world)->map.cells;
    g_autofree Level *levels = g_new0(Level, MAX_BINS);
    for (guint i = 0; i < thr_floors_span_count(&terrain->floors); i++) {
        Level *bin = &levels[(int)CLAMP((cells[i].level - terrain->low.z) / BIN, 0, MAX_BINS - 1)];
        if (cells[i].layer != NO_LAYER)
            *bin = (Level){cells[i].level, bin->area + 1};
    }
    qsort(levels, MAX_BINS, sizeof *levels, larger_first);
    ThrBands best = {0};
    double cheapest = INFINITY;
    for (int height = MIN_HEIGHT_BINS; height <= MAX_HEIGHT_BINS; height++) {
        for (int offset = 0; offset < height; offset++) {
            ThrBands bands = {levels[0].level - offset * BIN, height * BIN};
            double cost = weigh_bands(levels, bands.base, bands.height);
            best = cost < cheapest ? bands : best;
            cheapest = MIN(cost, cheapest);
        }
    }
    best.has_heights = TRUE;
    best.count = 2 + (guint)MIN((terrain->high.z - terrain->low.z) / best.height, MAX_BINS);
    return best;
}
