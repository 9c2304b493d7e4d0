#include "sim/crowd/grid.h"

#define KEYS_PER_ITEM 2
#define MIN_KEYS 256
#define ROUNDING_MARGIN 0.02f /* metres, far from the origin */

static guint power_of_two_from(guint count)
{
    return 1U << g_bit_storage(MAX(count, MIN_KEYS) - 1);
}

guint thr_grid_max_keys(guint items)
{
    return power_of_two_from(KEYS_PER_ITEM * items);
}

CrowdGrid thr_grid_lay_out(vec2s low, vec2s high, float reach, guint columns, guint bands,
                           guint items)
{
    /* Bands that are this many apart share their keys. */
    int slabs = bands == 0 ? 1 : bands <= 4 ? 4 : bands <= 8 ? 8 : 16;
    float height = reach + ROUNDING_MARGIN;
    float width = height / columns;
    CrowdGrid grid = {
        .low_x = low.x,
        .low_y = low.y,
        .columns_per_metre = 1 / width,
        .rows_per_metre = 1 / height,
        .key_count = thr_grid_max_keys(items) / slabs,
        .sight_columns = columns,
    };
    double row_keys = ceil((double)(high.x - low.x) / width) + 1 + columns;
    double rows = MAX((high.y - low.y) / height + 1, 3);
    if (row_keys * rows <= grid.key_count) {
        grid.row_keys = row_keys;
        grid.key_count = MIN(grid.key_count, (int)power_of_two_from(ceil(row_keys * rows)));
    } else {
        /* The golden section spreads any number of rows most evenly round the table. */
        grid.row_keys = (int)(grid.key_count * 0.381966) | 1;
    }
    grid.band_keys = bands > 0 ? grid.key_count : 0;
    grid.key_count *= slabs;
    return grid;
}

ThrBins *thr_bins_new(ThrDevice *device, vec2s low, vec2s high, float sight, guint item_limit)
{
    ThrBins *bins = g_new0(ThrBins, 1);
    bins->grid.shape = thr_grid_lay_out(low, high, sight, 1, 0, item_limit);
    bins->grid.shape.sight = sight;
    guint key_count = bins->grid.shape.key_count;
    bins->grid.cell_starts = thr_buffer_new_words(device, key_count + 1);
    bins->keys = thr_buffer_new_words(device, item_limit);
    bins->order = thr_buffer_new_words(device, item_limit);
    bins->sorter = thr_sorter_new(device, item_limit, key_count);
    return bins;
}

void thr_bins_free(ThrBins *bins)
{
    if (!bins)
        return;
    thr_buffer_free(bins->grid.cell_starts);
    thr_buffer_free(bins->keys);
    thr_buffer_free(bins->order);
    thr_sorter_free(bins->sorter);
    g_free(bins);
}

void thr_bins_sort(ThrBins *bins, guint items)
{
    thr_sorter_sort(bins->sorter, bins->keys, items, bins->grid.shape.key_count,
                    bins->grid.cell_starts, bins->order);
}
