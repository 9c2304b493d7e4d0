#include "sim/crowd/roster.h"

#include "kernels/host/sort.h"

#include <string.h>

#define PROGRAM "crowd/arrange.cl"
#define COLUMNS_PER_ROW_HEIGHT 8
#define KEYS_PER_SLOT 2
#define FEWEST_KEYS 256
/* The host hears the tallies of this many sorts ago, so it keeps the queue fed but never floods. */
#define SORTS_PER_READING 4
/* Frame times are rounded, and must not make an entrant miss its frame. */
#define EARLINESS 1e-3f

struct ThrRoster {
    ThrCrowd crowd;
    ThrCrowdGrid grid;
    ThrRosterBounds bounds;
    ThrBuffer *spare_columns, *queue, *keys, *order;
    ThrSorter *sorter;
    ThrKernel *key_slots, *key_entrants, *rearrange, *admit;

    float *starts; /* of the queue, in order */
    guint size;
    guint due; /* how many of the queue may enter by now */

    /* At least so many have entered and left. Old news costs time, and changes no result. */
    guint known_entered, known_gone;
    ThrReading *reading;
    guint32 heard[TALLY_COUNT];
    guint sorts;
};

static guint round_up(guint value, guint multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

static guint power_of_two_from(guint least)
{
    return 1U << g_bit_storage(least - 1);
}

static guint most_keys(guint slots)
{
    return power_of_two_from(MAX(KEYS_PER_SLOT * slots, FEWEST_KEYS));
}

static CrowdGrid lay_out_grid(const ThrRosterBounds *bounds, guint slots)
{
    float sight = 2 * bounds->largest_radius + AGENT_SIGHT;
    float touch = 2 * bounds->largest_radius + TOUCH_SIGHT + 2 * bounds->drift;
    /* The margin covers rounding far from the origin. */
    float height = MAX(sight, touch) + 0.02f;
    float width = height / COLUMNS_PER_ROW_HEIGHT;
    CrowdGrid grid = {
        .low_x = bounds->low.x,
        .low_y = bounds->low.y,
        .columns_per_metre = 1 / width,
        .rows_per_metre = 1 / height,
        .key_count = most_keys(slots),
        .sight_columns = COLUMNS_PER_ROW_HEIGHT,
        .touch_columns = ceilf((touch + 0.01f) / width),
    };
    double columns = (bounds->high.x - bounds->low.x) / width + 1 + COLUMNS_PER_ROW_HEIGHT;
    double rows = MAX((bounds->high.y - bounds->low.y) / height + 1, 3);
    if (ceil(columns) * rows <= grid.key_count) {
        grid.row_keys = ceil(columns);
        grid.key_count = power_of_two_from(MAX(ceil(grid.row_keys * rows), FEWEST_KEYS));
    } else {
        /* The golden section spreads any number of rows most evenly round the table. */
        grid.row_keys = (int)(grid.key_count * 0.381966) | 1;
    }
    return grid;
}

static int compare_entrants(gconstpointer left, gconstpointer right)
{
    const ThrEntrant *a = *(const ThrEntrant *const *)left;
    const ThrEntrant *b = *(const ThrEntrant *const *)right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a > b) - (a < b);
}

static void queue_entrants(ThrRoster *roster, ThrDevice *device, const ThrEntrant *entrants,
                           guint count)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(count);
    for (guint i = 0; i < count; i++) {
        if (isfinite(entrants[i].start))
            g_ptr_array_add(sorted, (gpointer)&entrants[i]);
    }
    g_ptr_array_sort(sorted, compare_entrants);

    roster->size = sorted->len;
    roster->starts = g_new(float, sorted->len);
    g_autofree ThrWord *rows = g_new(ThrWord, (gsize)sorted->len * KEPT_COLUMNS);
    for (guint turn = 0; turn < sorted->len; turn++) {
        const ThrEntrant *entrant = sorted->pdata[turn];
        ThrWord *row = rows + (gsize)turn * KEPT_COLUMNS;
        roster->starts[turn] = entrant->start;
        memcpy(row, entrant->columns, sizeof entrant->columns);
        row[COLUMN_STATUS].whole = 0;
        row[COLUMN_VELOCITY_X].real = row[COLUMN_VELOCITY_Y].real = 0;
        row[COLUMN_HEADING].real = thr_wrap_angle(row[COLUMN_HEADING].real);
        row[COLUMN_SPOT_X] = row[COLUMN_X];
        row[COLUMN_SPOT_Y] = row[COLUMN_Y];
    }
    roster->queue = thr_buffer_new(device, rows, sorted->len * sizeof entrants->columns);
}

static ThrBuffer *new_words(ThrDevice *device, gsize count)
{
    return thr_buffer_new(device, NULL, count * sizeof(ThrWord));
}

ThrRoster *thr_roster_new(ThrDevice *device, const ThrEntrant *entrants, guint count,
                          const ThrRosterBounds *bounds)
{
    ThrRoster *roster = g_new0(ThrRoster, 1);
    roster->bounds = *bounds;
    queue_entrants(roster, device, entrants, count);

    /* An odd number of cache lines, so that the columns do not compete for the same few sets. */
    guint stride = round_up(roster->size, SLOT_ALIGNMENT) | SLOT_ALIGNMENT;
    roster->crowd.shape.stride = stride;
    roster->crowd.columns = new_words(device, (gsize)stride * COLUMN_COUNT);
    roster->crowd.tallies = new_words(device, TALLY_COUNT);
    roster->spare_columns = new_words(device, (gsize)stride * COLUMN_COUNT);
    roster->keys = new_words(device, 2 * stride);
    roster->order = new_words(device, stride);
    roster->grid.cell_starts = new_words(device, most_keys(stride) + 1);
    roster->grid.shape = lay_out_grid(bounds, 0);

    roster->sorter = thr_sorter_new(device, 2 * stride, most_keys(stride));
    roster->key_slots = thr_kernel_new(device, PROGRAM, "key_slots", NULL);
    roster->key_entrants = thr_kernel_new(device, PROGRAM, "key_entrants", NULL);
    roster->rearrange = thr_kernel_new(device, PROGRAM, "rearrange", NULL);
    roster->admit = thr_kernel_new(device, PROGRAM, "admit", NULL);
    return roster;
}

void thr_roster_free(ThrRoster *roster)
{
    if (!roster)
        return;
    thr_reading_finish(roster->reading);
    thr_kernel_free(roster->key_slots);
    thr_kernel_free(roster->key_entrants);
    thr_kernel_free(roster->rearrange);
    thr_kernel_free(roster->admit);
    thr_sorter_free(roster->sorter);
    thr_buffer_free(roster->crowd.columns);
    thr_buffer_free(roster->crowd.tallies);
    thr_buffer_free(roster->grid.cell_starts);
    thr_buffer_free(roster->spare_columns);
    thr_buffer_free(roster->queue);
    thr_buffer_free(roster->keys);
    thr_buffer_free(roster->order);
    g_free(roster->starts);
    g_free(roster);
}

ThrCrowd *thr_roster_crowd(ThrRoster *roster)
{
    return &roster->crowd;
}

const ThrCrowdGrid *thr_roster_grid(const ThrRoster *roster)
{
    return &roster->grid;
}

guint thr_roster_size(const ThrRoster *roster)
{
    return roster->size;
}

gboolean thr_roster_has_newcomers(const ThrRoster *roster, float time)
{
    return roster->due < roster->size && roster->starts[roster->due] <= time + EARLINESS;
}

static void learn(ThrRoster *roster, const guint32 *tallies)
{
    roster->known_entered = MAX(roster->known_entered, tallies[TALLY_ENTERED]);
    roster->known_gone = MAX(roster->known_gone, tallies[TALLY_ENTERED] - tallies[TALLY_PRESENT]);
}

static void keep_informed(ThrRoster *roster)
{
    if (roster->sorts++ % SORTS_PER_READING != 0)
        return;
    if (thr_reading_finish(roster->reading))
        learn(roster, roster->heard);
    roster->reading =
        thr_reading_start(roster->crowd.tallies, 0, sizeof roster->heard, roster->heard);
}

gboolean thr_roster_read_tallies(ThrRoster *roster, guint32 *tallies, GError **error)
{
    if (!thr_buffer_read(roster->crowd.tallies, 0, sizeof roster->heard, tallies, error))
        return FALSE;
    learn(roster, tallies);
    return TRUE;
}

gboolean thr_roster_sort(ThrRoster *roster)
{
    ThrCrowd *crowd = &roster->crowd;
    while (thr_roster_has_newcomers(roster, crowd->shape.time))
        roster->due++;
    guint slots = round_up(roster->due - roster->known_gone, SLOT_ALIGNMENT);
    guint callers = roster->known_entered < roster->due ? roster->due : 0;
    CrowdGrid next_grid = lay_out_grid(&roster->bounds, slots);

    ThrCrowd before = *crowd;
    THR_RUN_ON_CROWD(roster->key_slots, &before, THR_VALUE(next_grid), THR_BUFFER(roster->keys));
    THR_RUN(roster->key_entrants, callers, THR_CROWD(&before), THR_GRID(&roster->grid),
            THR_VALUE(next_grid), THR_BUFFER(roster->queue), THR_UINT(callers),
            THR_BUFFER(roster->keys));
    thr_sorter_sort(roster->sorter, roster->keys, before.shape.slots + callers, next_grid.key_count,
                    roster->grid.cell_starts, roster->order);

    roster->grid.shape = next_grid;
    crowd->shape.slots = slots;
    crowd->columns = roster->spare_columns;
    roster->spare_columns = before.columns;
    THR_RUN_ON_CROWD(roster->rearrange, crowd, THR_GRID(&roster->grid), THR_BUFFER(before.columns),
                     THR_UINT(before.shape.slots), THR_BUFFER(roster->queue),
                     THR_BUFFER(roster->order), THR_BUFFER(crowd->tallies));
    if (callers > 0)
        THR_RUN(roster->admit, slots, THR_CROWD(crowd), THR_GRID(&roster->grid),
                THR_BUFFER(roster->queue), THR_BUFFER(crowd->tallies));
    keep_informed(roster);
    return callers > 0;
}
