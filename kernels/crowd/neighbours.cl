/* Visits the agents near a block of slots. Each lane sees a superset of its own neighbours, itself
 * included, in no fixed order: a result must use only those within sight, and combine them by
 * least, most or sum_with(). */
#include "kernels/common/plane.cl"
#include "kernels/crowd/flow.h"
#include "kernels/crowd/grid.h"
#include "kernels/crowd/state.h"

#define GRID_PARAMETERS global const int *cell_starts, CrowdGrid grid
#define GRID cell_starts, grid

#define NO_KEY (-1)

/* Three rows, each of which may wrap round either end of the table. */
#define MOST_RUNS 9

typedef struct {
    int count;
    int first[MOST_RUNS], end[MOST_RUNS];
} Nearby;

INLINE intn cell_keys(CrowdGrid grid, pairn at)
{
    uintn column = as_uintn(round_down((at.x - grid.low_x) * grid.columns_per_metre));
    uintn row = as_uintn(round_down((at.y - grid.low_y) * grid.rows_per_metre));
    return as_intn(row * (uint)grid.row_keys + column) & (grid.key_count - 1);
}

/* The slots of the keys from `low` to `high` and of those a row above and below, each once. */
INLINE void find_nearby_keys(GRID_PARAMETERS, int low, int high, private Nearby *nearby)
{
    int wraps = low < grid.row_keys || high + grid.row_keys >= grid.key_count;
    int done = 0;
    nearby->count = 0;
    for (int wrap = -wraps; wrap <= wraps; wrap++) {
        for (int row = -1; row <= 1; row++) {
            int shift = wrap * grid.key_count + row * grid.row_keys;
            int first = GREATER(low + shift, done);
            int end = LESSER(high + 1 + shift, grid.key_count);
            if (first < end) {
                nearby->first[nearby->count] = cell_starts[first];
                nearby->end[nearby->count++] = cell_starts[end];
                done = end;
            }
        }
    }
}

INLINE void find_nearby(CROWD_PARAMETERS, GRID_PARAMETERS, int block, int reach,
                        private Nearby *nearby)
{
    int last = LESSER(block + THR_LANES, cell_starts[grid.key_count]) - 1;
    nearby->count = 0;
    if (last >= block)
        find_nearby_keys(GRID, INTS(COLUMN_CELL)[block] - reach, INTS(COLUMN_CELL)[last] + reach,
                         nearby);
}

#define FOR_EACH_PLACE(place, nearby) \
    for (int run = 0; run < (nearby).count; run++) \
        for (size_t place = (nearby).first[run], end = (nearby).end[run]; place < end; place++)

#define FOR_EACH_NEARBY(other, nearby) \
    FOR_EACH_PLACE (other, nearby) \
        if (INTS(COLUMN_STATUS)[other] != 0)

/* The cells of the coarse grid in flow.h. */
INLINE intn coarse_cells(pairn at, int side)
{
    return (round_down(at.y / FLOW_CELL) & (side - 1)) * side +
           (round_down(at.x / FLOW_CELL) & (side - 1));
}

/* Starts a kernel whose work items each take a block of slots. */
#define TAKE_BLOCK_OR_RETURN(block) \
    size_t block = get_global_id(0) * THR_LANES; \
    if (block >= shape.slots) \
    return
