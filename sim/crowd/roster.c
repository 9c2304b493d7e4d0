#include "sim/crowd/roster.h"

#include <string.h>

#define PROGRAM "crowd/arrange.cl"
#define COLUMNS_PER_ROW_HEIGHT 8
#define ROW_BYTES (KEPT_COLUMNS * sizeof(ThrWord))
#define NO_TURN G_MAXUINT
#define WITHDRAWN (-1.0f) /* in place of a start */
/* The host hears the tallies of this many sorts ago, so it keeps the queue fed but never floods. */
#define SORTS_PER_READING 4
/* Frame times are rounded, and must not make an entrant miss its frame. */
#define EARLINESS 1e-3f

struct ThrRoster {
    ThrDevice *device;
    ThrCrowd crowd;
    ThrCrowdGrid grid;
    ThrRosterBounds bounds;
    ThrBuffer *queue; /* NULL once nobody can enter any more */
    ThrBuffer *spare_columns, *keys, *order, *found;
    ThrSorter *sorter;
    ThrKernel *key_slots, *key_entrants, *rearrange, *seat, *admit, *find_agent;

    float *starts; /* of the queue, in order */
    guint *turns;  /* in the queue, by id */
    guint size;
    guint due;      /* the turns that have come */
    guint called;   /* how many have ever been free to enter */
    guint expected; /* and how many will have been in the end */
    gboolean has_spare, has_additions;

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

static CrowdGrid lay_out_grid(const ThrRosterBounds *bounds, guint slots)
{
    float sight = 2 * bounds->largest_radius + bounds->sight;
    float touch = 2 * bounds->largest_radius + TOUCH_SIGHT + 2 * bounds->drift;
    CrowdGrid grid = thr_grid_lay_out(bounds->low, bounds->high, MAX(sight, touch),
                                      COLUMNS_PER_ROW_HEIGHT, slots);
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

/* The spare ids have the first turns, and are always due; they wait only once they are added. */
static void queue_entrants(ThrRoster *roster, ThrDevice *device, const ThrEntrant *entrants,
                           guint count, guint spare)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(count);
    roster->turns = g_new(guint, count + spare);
    for (guint id = 0; id < count; id++) {
        roster->turns[id] = NO_TURN;
        if (isfinite(entrants[id].start))
            g_ptr_array_add(sorted, (gpointer)&entrants[id]);
    }
    g_ptr_array_sort(sorted, compare_entrants);

    roster->has_spare = spare > 0;
    roster->due = spare;
    roster->expected = sorted->len;
    roster->size = spare + sorted->len;
    roster->starts = g_new0(float, roster->size);
    g_autofree ThrWord *rows = g_new0(ThrWord, (gsize)roster->size * KEPT_COLUMNS);
    for (guint turn = 0; turn < spare; turn++) {
        roster->turns[count + turn] = turn;
        rows[(gsize)turn * KEPT_COLUMNS + COLUMN_STATUS].whole = STATUS_PRESENT;
    }
    for (guint turn = spare; turn < roster->size; turn++) {
        const ThrEntrant *entrant = sorted->pdata[turn - spare];
        roster->turns[entrant - entrants] = turn;
        roster->starts[turn] = entrant->start;
        fill_row(rows + (gsize)turn * KEPT_COLUMNS, entrant);
    }
    roster->queue = thr_buffer_new(device, rows, roster->size * ROW_BYTES);
}

ThrRoster *thr_roster_new(ThrDevice *device, const ThrEntrant *entrants, guint count, guint spare)
{
    ThrRoster *roster = g_new0(ThrRoster, 1);
    queue_entrants(roster, device, entrants, count, spare);

    /* An odd number of cache lines, so that the columns do not compete for the same few sets. */
    guint stride = round_up(roster->size, SLOT_ALIGNMENT) | SLOT_ALIGNMENT;
    roster->crowd.shape.stride = stride;
    roster->crowd.columns = thr_buffer_new_words(device, (gsize)stride * COLUMN_COUNT);
    roster->crowd.tallies = thr_buffer_new_words(device, TALLY_COUNT);
    roster->device = device;
    roster->keys = thr_buffer_new_words(device, 2 * stride);
    roster->order = thr_buffer_new_words(device, stride);
    roster->grid.cell_starts = thr_buffer_new_words(device, thr_grid_max_keys(stride) + 1);
    roster->found = thr_buffer_new_words(device, KEPT_COLUMNS);

    roster->sorter = thr_sorter_new(device, 2 * stride, thr_grid_max_keys(stride));
    roster->key_slots = thr_kernel_new(device, PROGRAM, "key_slots", NULL);
    roster->key_entrants = thr_kernel_new(device, PROGRAM, "key_entrants", NULL);
    roster->rearrange = thr_kernel_new(device, PROGRAM, "rearrange", NULL);
    roster->seat = thr_kernel_new(device, PROGRAM, "seat", NULL);
    roster->admit = thr_kernel_new(device, PROGRAM, "admit", NULL);
    roster->find_agent = thr_kernel_new(device, PROGRAM, "find_agent", NULL);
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
    thr_kernel_free(roster->seat);
    thr_kernel_free(roster->admit);
    thr_kernel_free(roster->find_agent);
    thr_buffer_free(roster->found);
    thr_sorter_free(roster->sorter);
    thr_buffer_free(roster->crowd.columns);
    thr_buffer_free(roster->crowd.tallies);
    thr_buffer_free(roster->grid.cell_starts);
    thr_buffer_free(roster->spare_columns);
    thr_buffer_free(roster->queue);
    thr_buffer_free(roster->keys);
    thr_buffer_free(roster->order);
    g_free(roster->starts);
    g_free(roster->turns);
    g_free(roster);
}

void thr_roster_set_bounds(ThrRoster *roster, const ThrRosterBounds *bounds)
{
    roster->bounds = *bounds;
    if (roster->sorts == 0)
        roster->grid.shape = lay_out_grid(bounds, 0);
}

ThrCrowd *thr_roster_crowd(ThrRoster *roster)
{
    return &roster->crowd;
}

const ThrCrowdGrid *thr_roster_grid(const ThrRoster *roster)
{
    return &roster->grid;
}

guint thr_roster_expected(const ThrRoster *roster)
{
    return roster->expected;
}

static gboolean is_next_due(const ThrRoster *roster, float time)
{
    return roster->due < roster->size && roster->starts[roster->due] <= time + EARLINESS;
}

gboolean thr_roster_has_newcomers(const ThrRoster *roster, float time)
{
    return roster->has_additions || is_next_due(roster, time);
}

static void learn(ThrRoster *roster, const guint32 *tallies)
{
    roster->known_entered = MAX(roster->known_entered, tallies[TALLY_ENTERED]);
    roster->known_gone = MAX(roster->known_gone, tallies[TALLY_ENTERED] - tallies[TALLY_PRESENT]);
    if (!roster->has_spare && roster->known_entered == roster->expected)
        g_clear_pointer(&roster->queue, thr_buffer_free);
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

void thr_roster_complete(ThrRoster *roster)
{
    g_assert(!roster->spare_columns);
    roster->spare_columns =
        thr_buffer_new(roster->device, NULL, thr_buffer_size(roster->crowd.columns));
}

/* Moves the kept columns to the other buffer, in the new order. */
static void rearrange(ThrRoster *roster)
{
    ThrCrowd *crowd = &roster->crowd;
    ThrBuffer *before = crowd->columns;
    crowd->columns = roster->spare_columns;
    roster->spare_columns = before;
    gsize items = thr_kernel_fill_groups(roster->rearrange,
                                         thr_kernel_blocks(roster->rearrange, crowd->shape.slots));
    THR_RUN(roster->rearrange, items * KEPT_COLUMNS, THR_CROWD(crowd), THR_GRID(&roster->grid),
            THR_BUFFER(before), THR_BUFFER(roster->order), THR_UINT(items));
}

gboolean thr_roster_sort(ThrRoster *roster)
{
    ThrCrowd *crowd = &roster->crowd;
    while (is_next_due(roster, crowd->shape.time))
        roster->called += roster->starts[roster->due++] != WITHDRAWN;
    roster->has_additions = FALSE;
    guint slots = round_up(MIN(roster->called - roster->known_gone, roster->size), SLOT_ALIGNMENT);
    guint callers = roster->known_entered < roster->called ? roster->due : 0;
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
    /* The first sort finds only zeros. */
    if (roster->sorts > 0)
        rearrange(roster);
    THR_RUN_ON_CROWD(roster->seat, crowd, THR_GRID(&roster->grid), THR_UINT(before.shape.slots),
                     THR_BUFFER(roster->queue), THR_BUFFER(roster->order),
                     THR_BUFFER(crowd->tallies));
    if (callers > 0)
        THR_RUN(roster->admit, slots, THR_CROWD(crowd), THR_GRID(&roster->grid),
                THR_BUFFER(roster->queue), THR_BUFFER(crowd->tallies));
    keep_informed(roster);
    return callers > 0;
}

void thr_roster_add(ThrRoster *roster, const ThrEntrant *entrant)
{
    ThrWord row[KEPT_COLUMNS];
    fill_row(row, entrant);
    thr_buffer_write(roster->queue, roster->turns[row[COLUMN_ID].whole] * ROW_BYTES, ROW_BYTES,
                     row);
    roster->called++;
    roster->expected++;
    roster->has_additions = TRUE;
}

static void find_present(ThrRoster *roster, guint id, gboolean removes)
{
    thr_buffer_fill(roster->found, 0, ROW_BYTES, 0);
    THR_RUN_ON_CROWD(roster->find_agent, &roster->crowd, THR_UINT(id), THR_UINT(removes),
                     THR_BUFFER(roster->found), THR_BUFFER(roster->crowd.tallies));
}

gboolean thr_roster_find(ThrRoster *roster, guint id, ThrWhereabouts *whereabouts, ThrWord *columns,
                         GError **error)
{
    *whereabouts = THR_AGENT_GONE;
    if (roster->turns[id] == NO_TURN)
        return TRUE;
    if (roster->queue &&
        !thr_buffer_read(roster->queue, roster->turns[id] * ROW_BYTES, ROW_BYTES, columns, error))
        return FALSE;
    if (roster->queue && columns[COLUMN_STATUS].whole == 0) {
        *whereabouts = THR_AGENT_WAITING;
        return TRUE;
    }
    find_present(roster, id, FALSE);
    if (!thr_buffer_read(roster->found, 0, ROW_BYTES, columns, error))
        return FALSE;
    if (columns[COLUMN_STATUS].whole != 0)
        *whereabouts = THR_AGENT_PRESENT;
    return TRUE;
}

void thr_roster_remove(ThrRoster *roster, guint id, ThrWhereabouts whereabouts)
{
    if (whereabouts == THR_AGENT_PRESENT)
        find_present(roster, id, TRUE);
    if (whereabouts == THR_AGENT_WAITING) {
        guint turn = roster->turns[id];
        thr_buffer_fill(roster->queue, turn * ROW_BYTES + COLUMN_STATUS * sizeof(ThrWord),
                        sizeof(ThrWord), STATUS_PRESENT);
        roster->starts[turn] = WITHDRAWN;
        roster->called -= turn < roster->due;
        roster->expected--;
    }
}
