/* Sorts the crowd by cell, takes in those who enter, and drops those who have left.
 *
 * The items of a sort are the slots and then a stretch of the queue of entrants, each of which is a
 * row of KEPT_COLUMNS words. An entrant's status is 0 while it waits. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/world/seat.h"

/* Bodies placed by hand to touch may overlap by a rounding error. */
#define ENTRY_OVERLAP 0.02f  /* m */
#define ENTRY_FORESIGHT 0.2f /* s: no agent enters where a walker is about to be */

INLINE bool is_taken_by(CROWD_PARAMETERS, size_t other, float2 at, float z, float radius)
{
    if (STACKED && fabs(SLOT_HEIGHT(other) - z) >= FLOOR_GAP)
        return false;
    float2 apart = (float2)(FLOATS(COLUMN_X)[other], FLOATS(COLUMN_Y)[other]) - at;
    float spacing = radius + FLOATS(COLUMN_RADIUS)[other] - ENTRY_OVERLAP;
    float2 soon = apart + ENTRY_FORESIGHT * (float2)(FLOATS(COLUMN_VELOCITY_X)[other],
                                                     FLOATS(COLUMN_VELOCITY_Y)[other]);
    float length_sq = apart.x * apart.x + apart.y * apart.y;
    return length_sq < spacing * spacing ||
           (soon.x * soon.x + soon.y * soon.y < spacing * spacing &&
            length_sq < (spacing + TOUCH_SIGHT) * (spacing + TOUCH_SIGHT));
}

KERNEL void key_slots(CROWD_PARAMETERS, CrowdGrid grid, global int *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    intn cells = cell_keys(grid, BLOCK_VEC2(COLUMN_X), BLOCK_BANDS);
    store_ints(keys + block, BLOCK_INTS(COLUMN_STATUS) != 0 ? cells : (intn)NO_KEY);
}

/* Such an entrant's seat is kept for it, and it does not wait for room. */
INLINE bool starts_seated(int action)
{
    return action & ACTION_MASK(SEAT);
}

/* `grid` is that of the sort before, and `next_grid` that of this one. */
KERNEL void key_entrants(CROWD_PARAMETERS, GRID_PARAMETERS, CrowdGrid next_grid,
                         global const float *queue, uint due, global int *keys)
{
    size_t index = get_global_id(0);
    if (index >= due)
        return;
    global const float *entrant = queue + index * KEPT_COLUMNS;
    keys[shape.slots + index] = NO_KEY;
    if (as_int(entrant[COLUMN_STATUS]) != 0)
        return;

    float2 at = (float2)(entrant[COLUMN_X], entrant[COLUMN_Y]);
    intn band = height_bands(shape, entrant[COLUMN_Z]);
    intn cell = cell_keys(grid, vec2(at.x, at.y), band);
    Nearby nearby;
    find_nearby_cells(GRID, LANE(int, cell, 0), grid.touch_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        if (!starts_seated(as_int(entrant[COLUMN_ROUTE + ROUTE_ACTION])) &&
            is_taken_by(CROWD, other, at, entrant[COLUMN_Z], entrant[COLUMN_RADIUS]))
            return;
    }
    cell = cell_keys(next_grid, vec2(at.x, at.y), band);
    keys[shape.slots + index] = LANE(int, cell, 0);
}

INLINE void insert_entrant(CROWD_PARAMETERS, size_t slot, global const float *queue, int index)
{
    global const int *entrant = (global const int *)queue + (size_t)index * KEPT_COLUMNS;
    for (int column = 0; column < KEPT_COLUMNS; column++)
        INTS(column)[slot] = entrant[column];
    INTS(COLUMN_STATUS)[slot] = STATUS_PRESENT | STATUS_NEW;
    if (starts_seated(entrant[COLUMN_ROUTE + ROUTE_ACTION]))
        INTS(COLUMN_STATUS)[slot] |= STATUS_IN_ROW | STATUS_SETTLED;
    INTS(COLUMN_QUEUE_INDEX)[slot] = index;
}

/* Fills the kept columns from `before`, one column after another, for locality. The
 * items of entrants read into the next column; what they get is replaced by insert_entrants(). */
KERNEL void rearrange(CROWD_PARAMETERS, GRID_PARAMETERS, global const int *before,
                      global const uint *order, uint items_per_column)
{
    uint column = (uint)get_group_id(0) / (items_per_column / THR_GROUP_SIZE);
    size_t block = (get_global_id(0) - column * (size_t)items_per_column) * THR_LANES;
    if (block >= shape.slots)
        return;
    global const int *from = before + (size_t)column * shape.stride;
    global int *to = INTS(column);
    size_t count = cell_starts[grid.key_count];
    if (block + THR_LANES <= count) {
#pragma unroll
        for (int lane = 0; lane < THR_LANES; lane++)
            to[block + lane] = from[order[block + lane]];
        return;
    }
    for (size_t slot = block; slot < block + THR_LANES; slot++)
        to[slot] = slot < count ? from[order[slot]] : 0;
}

/* Inserts the entrants, whose items follow the `slots_before`, and stores every agent's cell. */
KERNEL void insert_entrants(CROWD_PARAMETERS, GRID_PARAMETERS, int slots_before,
                            global const float *queue, global const int *order,
                            global uint *counters)
{
    TAKE_BLOCK_OR_RETURN(block);
    int count = cell_starts[grid.key_count];
    if (block == 0)
        counters[COUNTER_PRESENT] = count;
    intn items = load_ints(order + block);
    maskn enters = ((int)block + LANE_NUMBERS < count) & (items >= slots_before);
    store_ints(INTS(COLUMN_QUEUE_INDEX) + block, (intn)INT_MAX);
    for (int lane = 0; any_lane(enters) && lane < THR_LANES; lane++) {
        if (LANE(int, enters, lane))
            insert_entrant(CROWD, block + lane, queue, LANE(int, items, lane) - slots_before);
    }
    store_ints(INTS(COLUMN_CELL) + block, cell_keys(grid, BLOCK_VEC2(COLUMN_X), BLOCK_BANDS));
}

/* Reads no status, because others are changing theirs. */
INLINE bool is_spot_claimed(CROWD_PARAMETERS, GRID_PARAMETERS, size_t slot)
{
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    int cell = INTS(COLUMN_CELL)[slot];
    Nearby nearby;
    find_nearby_cells(GRID, cell, grid.touch_columns, &nearby);
    for (int run = 0; run < nearby.count; run++) {
        for (int other = nearby.first[run]; other < nearby.end[run]; other++) {
            if (INTS(COLUMN_QUEUE_INDEX)[other] < INTS(COLUMN_QUEUE_INDEX)[slot] &&
                is_taken_by(CROWD, other, at, SLOT_HEIGHT(slot), FLOATS(COLUMN_RADIUS)[slot]))
                return true;
        }
    }
    return false;
}

/* Of entrants who want the same free spot, all but the first go on waiting. */
KERNEL void admit(CROWD_PARAMETERS, GRID_PARAMETERS, global int *queue, global uint *counters)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_QUEUE_INDEX)[slot] == INT_MAX)
        return;
    if (!starts_seated(ROUTE_INTS(ROUTE_ACTION)[slot]) && is_spot_claimed(CROWD, GRID, slot)) {
        INTS(COLUMN_STATUS)[slot] = 0;
        atomic_dec(&counters[COUNTER_PRESENT]);
    } else {
        queue[(size_t)INTS(COLUMN_QUEUE_INDEX)[slot] * KEPT_COLUMNS + COLUMN_STATUS] =
            STATUS_PRESENT;
        atomic_inc(&counters[COUNTER_ENTERED]);
    }
}

/* Copies the kept columns of one agent, if it is present, and may take it out of the crowd. */
KERNEL void find_agent(CROWD_PARAMETERS, int id, int removes, global int *found,
                       global uint *counters)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn matches = (BLOCK_INTS(COLUMN_ID) == id) & (BLOCK_INTS(COLUMN_STATUS) != 0);
    for (int lane = 0; any_lane(matches) && lane < THR_LANES; lane++) {
        if (!LANE(int, matches, lane))
            continue;
        for (int column = 0; column < KEPT_COLUMNS; column++)
            found[column] = INTS(column)[block + lane];
        if (removes) {
            INTS(COLUMN_STATUS)[block + lane] = 0;
            counters[COUNTER_PRESENT]--;
        }
    }
}
