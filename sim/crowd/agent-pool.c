#include "sim/crowd/agent-pool.h"

#include <string.h>

#define PROGRAM "crowd/arrange.cl"
#define COLUMNS_PER_ROW_HEIGHT 8
#define ROW_BYTES (KEPT_COLUMNS * sizeof(ThrWord))
#define NOT_QUEUED G_MAXUINT
#define WITHDRAWN (-1.0f) /* in place of a start */
/* The counters are read this many sorts late: the device stays busy, and its queue stays short. */
#define SORTS_PER_READING 4
/* Seconds. Frame times are rounded, and must not make an entrant miss its frame. */
#define TIME_TOLERANCE 1e-3f

struct ThrAgentPool {
    ThrDevice *device;
    ThrCrowd crowd;
    ThrCrowdGrid grid;
    ThrAgentPoolBounds bounds;
    guint band_count;
    guint sorted_columns;
    ThrBuffer *queue; /* NULL once nobody can enter any more */
    ThrBuffer *spare_columns, *keys, *order, *found;
    ThrSorter *sorter;
    ThrKernel *key_slots, *key_entrants, *rearrange, *insert_entrants, *admit, *find_agent;

    float *starts;  /* of the queue, in order */
    guint *indexes; /* in the queue, by id */
    guint size;
    guint due;      /* entries of the queue whose start has passed */
    guint released; /* how many have ever been free to enter */
    guint expected; /* and how many will have been in the end */
    gboolean has_spare, has_additions;

    /* Lower bounds of how many have entered and left. Stale ones cost time, and change no result.
     */
    guint known_entered, known_gone;
    ThrReadback *readback;
    guint32 read_back[COUNTER_COUNT];
    guint sorts;
};

static guint round_up(guint value, guint multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

static CrowdGrid lay_out_grid(const ThrAgentPool *pool, guint slots)
{
    const ThrAgentPoolBounds *bounds = &pool->bounds;
    float sight = 2 * bounds->largest_radius + bounds->sight;
    float touch = 2 * bounds->largest_radius + TOUCH_SIGHT + 2 * bounds->drift;
    CrowdGrid grid = thr_grid_lay_out(bounds->low, bounds->high, MAX(sight, touch),
                                      COLUMNS_PER_ROW_HEIGHT, pool->band_count, slots);
    grid.sight = bounds->sight;
    grid.widest_body = 2 * bounds->largest_radius;
    grid.touch_columns = ceilf((touch + 0.01f) * grid.columns_per_metre);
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

static void fill_row(ThrWord *row, const ThrEntrant *entrant)
{
    memcpy(row, entrant->columns, sizeof entrant->columns);
    row[COLUMN_STATUS].whole = 0;
    row[COLUMN_HEADING].real = thr_wrap_angle(row[COLUMN_HEADING].real);
    row[COLUMN_SPOT_X] = row[COLUMN_X];
    row[COLUMN_SPOT_Y] = row[COLUMN_Y];
}

/* The spare ids come first in the queue, and are always due; they wait only once they are added. */
static void queue_entrants(ThrAgentPool *pool, ThrDevice *device, const ThrEntrant *entrants,
                           guint count, guint spare)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(count);
    pool->indexes = g_new(guint, count + spare);
    for (guint id = 0; id < count; id++) {
        pool->indexes[id] = NOT_QUEUED;
        if (isfinite(entrants[id].start))
            g_ptr_array_add(sorted, (gpointer)&entrants[id]);
    }
    g_ptr_array_sort(sorted, compare_entrants);

    pool->has_spare = spare > 0;
    pool->due = spare;
    pool->expected = sorted->len;
    pool->size = spare + sorted->len;
    pool->starts = g_new0(float, pool->size);
    g_autofree ThrWord *rows = g_new0(ThrWord, (gsize)pool->size * KEPT_COLUMNS);
    for (guint index = 0; index < spare; index++) {
        pool->indexes[count + index] = index;
        rows[(gsize)index * KEPT_COLUMNS + COLUMN_STATUS].whole = STATUS_PRESENT;
    }
    for (guint index = spare; index < pool->size; index++) {
        const ThrEntrant *entrant = sorted->pdata[index - spare];
        pool->indexes[entrant - entrants] = index;
        pool->starts[index] = entrant->start;
        fill_row(rows + (gsize)index * KEPT_COLUMNS, entrant);
    }
    pool->queue = thr_buffer_new(device, rows, pool->size * ROW_BYTES);
}

ThrAgentPool *thr_agent_pool_new(ThrDevice *device, const ThrEntrant *entrants, guint count,
                                 guint spare, ThrBands bands)
{
    ThrAgentPool *pool = g_new0(ThrAgentPool, 1);
    pool->band_count = bands.count;
    pool->sorted_columns = bands.has_heights ? KEPT_COLUMNS : COLUMN_Z;
    if (bands.count > 0) {
        pool->crowd.defines = THR_STACKED_DEFINES;
        pool->crowd.shape.band_base = bands.base;
        pool->crowd.shape.bands_per_metre = 1 / bands.height;
    }
    queue_entrants(pool, device, entrants, count, spare);

    /* An odd number of cache lines, so that the columns do not compete for the same few sets. */
    guint stride = round_up(pool->size, SLOT_ALIGNMENT) | SLOT_ALIGNMENT;
    pool->crowd.shape.stride = stride;
    pool->crowd.columns = thr_buffer_new_words(device, (gsize)stride * COLUMN_COUNT);
    pool->crowd.counters = thr_buffer_new_words(device, COUNTER_COUNT);
    pool->device = device;
    pool->keys = thr_buffer_new_words(device, 2 * stride);
    pool->order = thr_buffer_new_words(device, stride);
    pool->grid.cell_starts = thr_buffer_new_words(device, thr_grid_max_keys(stride) + 1);
    pool->found = thr_buffer_new_words(device, KEPT_COLUMNS);

    pool->sorter = thr_sorter_new(device, 2 * stride, thr_grid_max_keys(stride));
    pool->key_slots = thr_kernel_new(device, PROGRAM, "key_slots", pool->crowd.defines);
    pool->key_entrants = thr_kernel_new(device, PROGRAM, "key_entrants", pool->crowd.defines);
    pool->rearrange = thr_kernel_new(device, PROGRAM, "rearrange", pool->crowd.defines);
    pool->insert_entrants = thr_kernel_new(device, PROGRAM, "insert_entrants", pool->crowd.defines);
    pool->admit = thr_kernel_new(device, PROGRAM, "admit", pool->crowd.defines);
    pool->find_agent = thr_kernel_new(device, PROGRAM, "find_agent", pool->crowd.defines);
    return pool;
}

void thr_agent_pool_free(ThrAgentPool *pool)
{
    if (!pool)
        return;
    thr_readback_finish(pool->readback);
    thr_kernel_free(pool->key_slots);
    thr_kernel_free(pool->key_entrants);
    thr_kernel_free(pool->rearrange);
    thr_kernel_free(pool->insert_entrants);
    thr_kernel_free(pool->admit);
    thr_kernel_free(pool->find_agent);
    thr_buffer_free(pool->found);
    thr_sorter_free(pool->sorter);
    thr_buffer_free(pool->crowd.columns);
    thr_buffer_free(pool->crowd.counters);
    thr_buffer_free(pool->grid.cell_starts);
    thr_buffer_free(pool->spare_columns);
    thr_buffer_free(pool->queue);
    thr_buffer_free(pool->keys);
    thr_buffer_free(pool->order);
    g_free(pool->starts);
    g_free(pool->indexes);
    g_free(pool);
}

void thr_agent_pool_set_bounds(ThrAgentPool *pool, const ThrAgentPoolBounds *bounds)
{
    pool->bounds = *bounds;
    if (pool->sorts == 0)
        pool->grid.shape = lay_out_grid(pool, 0);
}

ThrCrowd *thr_agent_pool_crowd(ThrAgentPool *pool)
{
    return &pool->crowd;
}

const ThrCrowdGrid *thr_agent_pool_grid(const ThrAgentPool *pool)
{
    return &pool->grid;
}

guint thr_agent_pool_expected(const ThrAgentPool *pool)
{
    return pool->expected;
}

gboolean thr_agent_pool_was_queued(const ThrAgentPool *pool, guint id)
{
    return pool->indexes[id] != NOT_QUEUED;
}

static gboolean is_next_due(const ThrAgentPool *pool, float time)
{
    return pool->due < pool->size && pool->starts[pool->due] <= time + TIME_TOLERANCE;
}

gboolean thr_agent_pool_has_newcomers(const ThrAgentPool *pool, float time)
{
    return pool->has_additions || is_next_due(pool, time);
}

static void update_counts(ThrAgentPool *pool, const guint32 *counters)
{
    pool->known_entered = MAX(pool->known_entered, counters[COUNTER_ENTERED]);
    pool->known_gone = MAX(pool->known_gone, counters[COUNTER_ENTERED] - counters[COUNTER_PRESENT]);
    if (!pool->has_spare && pool->known_entered == pool->expected)
        g_clear_pointer(&pool->queue, thr_buffer_free);
}

static void poll_counts(ThrAgentPool *pool)
{
    if (pool->sorts++ % SORTS_PER_READING != 0)
        return;
    if (thr_readback_finish(pool->readback))
        update_counts(pool, pool->read_back);
    pool->readback =
        thr_readback_start(pool->crowd.counters, 0, sizeof pool->read_back, pool->read_back);
}

gboolean thr_agent_pool_read_counters(ThrAgentPool *pool, guint32 *counters, GError **error)
{
    if (!thr_buffer_read(pool->crowd.counters, 0, sizeof pool->read_back, counters, error))
        return FALSE;
    update_counts(pool, counters);
    return TRUE;
}

void thr_agent_pool_complete(ThrAgentPool *pool)
{
    g_assert(!pool->spare_columns);
    pool->spare_columns = thr_buffer_new(pool->device, NULL, thr_buffer_size(pool->crowd.columns));
}

/* Moves the kept columns to the other buffer, in the new order. */
static void rearrange(ThrAgentPool *pool)
{
    ThrCrowd *crowd = &pool->crowd;
    ThrBuffer *before = crowd->columns;
    crowd->columns = pool->spare_columns;
    pool->spare_columns = before;
    gsize items = thr_kernel_fill_groups(pool->rearrange,
                                         thr_kernel_blocks(pool->rearrange, crowd->shape.slots));
    THR_RUN(pool->rearrange, items * pool->sorted_columns, THR_CROWD(crowd), THR_GRID(&pool->grid),
            THR_BUFFER(before), THR_BUFFER(pool->order), THR_UINT(items));
}

gboolean thr_agent_pool_sort(ThrAgentPool *pool)
{
    ThrCrowd *crowd = &pool->crowd;
    while (is_next_due(pool, crowd->shape.time))
        pool->released += pool->starts[pool->due++] != WITHDRAWN;
    pool->has_additions = FALSE;
    guint slots = round_up(MIN(pool->released - pool->known_gone, pool->size), SLOT_ALIGNMENT);
    guint candidates = pool->known_entered < pool->released ? pool->due : 0;
    CrowdGrid next_grid = lay_out_grid(pool, slots);

    ThrCrowd before = *crowd;
    THR_RUN_ON_CROWD(pool->key_slots, &before, THR_VALUE(next_grid), THR_BUFFER(pool->keys));
    THR_RUN(pool->key_entrants, candidates, THR_CROWD(&before), THR_GRID(&pool->grid),
            THR_VALUE(next_grid), THR_BUFFER(pool->queue), THR_UINT(candidates),
            THR_BUFFER(pool->keys));
    thr_sorter_sort(pool->sorter, pool->keys, before.shape.slots + candidates, next_grid.key_count,
                    pool->grid.cell_starts, pool->order);

    pool->grid.shape = next_grid;
    crowd->shape.slots = slots;
    /* The first sort finds only zeros. */
    if (pool->sorts > 0)
        rearrange(pool);
    THR_RUN_ON_CROWD(pool->insert_entrants, crowd, THR_GRID(&pool->grid),
                     THR_UINT(before.shape.slots), THR_BUFFER(pool->queue), THR_BUFFER(pool->order),
                     THR_BUFFER(crowd->counters));
    if (candidates > 0)
        THR_RUN(pool->admit, slots, THR_CROWD(crowd), THR_GRID(&pool->grid),
                THR_BUFFER(pool->queue), THR_BUFFER(crowd->counters));
    poll_counts(pool);
    return candidates > 0;
}

void thr_agent_pool_add(ThrAgentPool *pool, const ThrEntrant *entrant)
{
    ThrWord row[KEPT_COLUMNS];
    fill_row(row, entrant);
    thr_buffer_write(pool->queue, pool->indexes[row[COLUMN_ID].whole] * ROW_BYTES, ROW_BYTES, row);
    pool->released++;
    pool->expected++;
    pool->has_additions = TRUE;
}

static void find_present(ThrAgentPool *pool, guint id, gboolean removes)
{
    thr_buffer_fill(pool->found, 0, ROW_BYTES, 0);
    THR_RUN_ON_CROWD(pool->find_agent, &pool->crowd, THR_UINT(id), THR_UINT(removes),
                     THR_BUFFER(pool->found), THR_BUFFER(pool->crowd.counters));
}

gboolean thr_agent_pool_find(ThrAgentPool *pool, guint id, ThrPresence *presence, ThrWord *columns,
                             GError **error)
{
    *presence = THR_AGENT_GONE;
    if (pool->indexes[id] == NOT_QUEUED)
        return TRUE;
    if (pool->queue &&
        !thr_buffer_read(pool->queue, pool->indexes[id] * ROW_BYTES, ROW_BYTES, columns, error))
        return FALSE;
    if (pool->queue && columns[COLUMN_STATUS].whole == 0) {
        *presence = THR_AGENT_WAITING;
        return TRUE;
    }
    find_present(pool, id, FALSE);
    if (!thr_buffer_read(pool->found, 0, ROW_BYTES, columns, error))
        return FALSE;
    if (columns[COLUMN_STATUS].whole != 0)
        *presence = THR_AGENT_PRESENT;
    return TRUE;
}

void thr_agent_pool_remove(ThrAgentPool *pool, guint id, ThrPresence presence)
{
    if (presence == THR_AGENT_PRESENT)
        find_present(pool, id, TRUE);
    if (presence == THR_AGENT_WAITING) {
        guint index = pool->indexes[id];
        thr_buffer_fill(pool->queue, index * ROW_BYTES + COLUMN_STATUS * sizeof(ThrWord),
                        sizeof(ThrWord), STATUS_PRESENT);
        pool->starts[index] = WITHDRAWN;
        pool->released -= index < pool->due;
        pool->expected--;
    }
}
