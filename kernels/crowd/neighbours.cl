/* Visits the agents near a block of slots. Each lane sees a superset of its own neighbours, itself
 * included, in no fixed order: a result must use only those within sight, and combine them by
 * min, max or sum_with(). */
#include "kernels/common/plane.cl"
#include "kernels/crowd/flow.h"
#include "kernels/crowd/grid.h"
#include "kernels/crowd/state.h"
#include "kernels/world/floors.h"
#include "kernels/world/seat.h"

#define GRID_PARAMETERS global const int *cell_starts, CrowdGrid grid
#define GRID cell_starts, grid

#define NO_KEY (-1)

/* Three rows in each band, each of which may wrap round either end of the table. */
#define MAX_RUNS (STACKED ? 27 : 9)

#define BAND_DRIFT 0.3f /* metres that anyone may climb between two sorts */
#define OUT_OF_SIGHT 1e3f

typedef struct {
    int count;
    int first[MAX_RUNS], end[MAX_RUNS];
} Nearby;

INLINE intn height_bands(CrowdShape shape, floatn z)
{
    return STACKED ? floorn((z - shape.band_base) * shape.bands_per_metre) : (intn)0;
}

/* The offset to someone who is `rise` metres higher: far away, if that is on another floor. */
INLINE vec2n on_same_floor(vec2n offset, floatn rise)
{
    return STACKED ? select2(absn(rise) < FLOOR_GAP, offset, vec2(OUT_OF_SIGHT, OUT_OF_SIGHT))
                   : offset;
}

/* That offset, to another slot from the places `at` and heights `z`. */
#define OFFSET_TO(other, at, z) \
    on_same_floor(sub2(SLOT_VEC2(COLUMN_X, other), at), SLOT_HEIGHT(other) - (z))

INLINE intn cell_keys(CrowdGrid grid, vec2n at, intn bands)
{
    uintn column = as_uintn(floorn((at.x - grid.low_x) * grid.columns_per_metre));
    uintn row = as_uintn(floorn((at.y - grid.low_y) * grid.rows_per_metre));
    return as_intn(as_uintn(bands) * (uint)grid.band_keys + row * (uint)grid.row_keys + column) &
           (grid.key_count - 1);
}

/* The slots of the keys from `low` to `high` and of those a row above and below, each once. They
 * are taken from bands.x to bands.y bands higher, each of which is from -1 to 1. */
INLINE void find_nearby_keys(GRID_PARAMETERS, int low, int high, int2 bands, private Nearby *nearby)
{
    int reach = grid.row_keys + (STACKED ? grid.band_keys : 0);
    int wraps = low < reach || high + reach >= grid.key_count;
    int done = 0;
    nearby->count = 0;
    for (int wrap = -wraps; wrap <= wraps; wrap++) {
        for (int band = bands.x; band <= bands.y; band++) {
            for (int row = -1; row <= 1; row++) {
                int shift = wrap * grid.key_count + band * grid.band_keys + row * grid.row_keys;
                int first = MAX_OF(low + shift, done);
                int end = MIN_OF(high + 1 + shift, grid.key_count);
                if (first < end) {
                    nearby->first[nearby->count] = cell_starts[first];
                    nearby->end[nearby->count++] = cell_starts[end];
                    done = end;
                }
            }
        }
    }
}

/* The same round one cell, in all three bands. */
INLINE void find_nearby_cells(GRID_PARAMETERS, int cell, int reach, private Nearby *nearby)
{
    find_nearby_keys(GRID, cell - reach, cell + reach, STACKED ? (int2)(-1, 1) : (int2)(0, 0),
                     nearby);
}

/* The bands that anyone in a block can see into. One near a boundary may have been sorted on either
 * side of it. */
INLINE int2 bands_in_sight(CROWD_PARAMETERS, int block)
{
    if (!STACKED)
        return (int2)(0, 0);
    floatn z = BLOCK_FLOATS(COLUMN_Z) - shape.band_base;
    floatn above = z - to_floatn(floorn(z * shape.bands_per_metre)) / shape.bands_per_metre;
    floatn below = 1 / shape.bands_per_metre - above;
    maskn present = BLOCK_INTS(COLUMN_STATUS) != 0;
    return (int2)(any_lane(present & ((above < FLOOR_GAP + 0.1f) | (below < BAND_DRIFT))) ? -1 : 0,
                  any_lane(present & ((below < FLOOR_GAP + 0.1f) | (above < BAND_DRIFT))) ? 1 : 0);
}

/* Those who sit or stand at their seats need no neighbours, walls or steering. */
INLINE maskn is_off_seat(CROWD_PARAMETERS, size_t block)
{
    return (BLOCK_INTS(COLUMN_STATUS) & (STATUS_IN_ROW | STATUS_EDGING)) != STATUS_IN_ROW;
}

INLINE void find_nearby(CROWD_PARAMETERS, GRID_PARAMETERS, int block, int reach,
                        private Nearby *nearby)
{
    int last = MIN_OF(block + THR_LANES, cell_starts[grid.key_count]) - 1;
    nearby->count = 0;
    if (last >= block && any_lane(is_off_seat(CROWD, block)))
        find_nearby_keys(GRID, INTS(COLUMN_CELL)[block] - reach, INTS(COLUMN_CELL)[last] + reach,
                         bands_in_sight(CROWD, block), nearby);
}

#define FOR_EACH_PLACE(place, nearby) \
    for (int run = 0; run < (nearby).count; run++) \
        for (size_t place = (nearby).first[run], end = (nearby).end[run]; place < end; place++)

#define FOR_EACH_NEARBY(other, nearby) \
    FOR_EACH_PLACE (other, nearby) \
        if (INTS(COLUMN_STATUS)[other] != 0)

/* The same, but only those within a distance of the box round the block, a batch at a time. The
 * loop over a batch needs no branch, which lets a CPU work on several neighbours at once. */
#define BATCH_SIZE 128

typedef struct {
    Nearby nearby; /* what is left of it */
    float2 centre, half_size;
    float reach;
    float lowest, highest; /* that can be seen */
    int count;
    int slots[BATCH_SIZE];

} Batch;

/* `gap` is between bodies, and `columns_away` must cover it. */
INLINE void start_batches(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block, int columns_away,
                          float gap, private Batch *batch)
{
    find_nearby(CROWD, GRID, block, columns_away, &batch->nearby);
    maskn present = BLOCK_INTS(COLUMN_STATUS) != 0;
    vec2n at = BLOCK_VEC2(COLUMN_X);
    float2 low =
        (float2)(min_lane(present ? at.x : (floatn)1e9f), min_lane(present ? at.y : (floatn)1e9f));
    float2 high = -(float2)(min_lane(present ? -at.x : (floatn)1e9f),
                            min_lane(present ? -at.y : (floatn)1e9f));
    batch->centre = 0.5f * (low + high);
    batch->half_size = 0.5f * (high - low) + 0.01f;
    batch->reach = gap + grid.widest_body;
    batch->lowest =
        STACKED ? min_lane(present ? BLOCK_HEIGHTS : (floatn)1e9f) - 1.01f * FLOOR_GAP : 0;
    batch->highest =
        STACKED ? 1.01f * FLOOR_GAP - min_lane(present ? -BLOCK_HEIGHTS : (floatn)1e9f) : 0;
}

INLINE bool next_batch(CROWD_PARAMETERS, private Batch *batch)
{
    int count = 0;
  private
    Nearby *left = &batch->nearby;
    while (left->count > 0 && count <= BATCH_SIZE - THR_LANES) {
        int block = left->first[left->count - 1];
        int end = left->end[left->count - 1];
        left->first[left->count - 1] = block + THR_LANES;
        left->count -= block + THR_LANES >= end;
        if (block >= end)
            continue;
        vec2n at = BLOCK_VEC2(COLUMN_X);
        vec2n outside = vec2(maxn(absn(at.x - batch->centre.x) - batch->half_size.x, 0.0f),
                             maxn(absn(at.y - batch->centre.y) - batch->half_size.y, 0.0f));
        floatn length_sq = dotn(outside, outside);
        maskn wanted = (length_sq < batch->reach * batch->reach) & (block + LANE_NUMBERS < end) &
                       (BLOCK_INTS(COLUMN_STATUS) != 0);
        if (STACKED) {
            wanted &= (BLOCK_HEIGHTS > batch->lowest) & (BLOCK_HEIGHTS < batch->highest);
            if (!any_lane(wanted))
                continue;
        }
        intn taken = wanted ? (intn)1 : (intn)0;
#pragma unroll
        for (int lane = 0; lane < THR_LANES; lane++) {
            batch->slots[count] = block + lane;

            count += LANE(int, taken, lane);
        }
    }
    batch->count = count;
    return count > 0;
}

/* Keeps only those of a batch for whom the mask, an expression in `slot`, holds in some lane. That
 * costs a fraction of what is then saved on the others. */
#define SIFT_BATCH(batch, slot, mask) \
    do { \
        int kept = 0; \
        for (int place = 0; place < (batch).count; place++) { \
            size_t slot = (batch).slots[kept] = (batch).slots[place]; \
            kept += any_lane(mask); \
        } \
        (batch).count = kept; \
    } while (0)

/* The cells of the coarse grid in flow.h. */
INLINE intn coarse_cells(vec2n at, intn bands, int side)
{
    int shift = side / FLOW_BANDS_ACROSS;
    return ((floorn(at.y / FLOW_CELL) + (bands >> 2) * shift) & (side - 1)) * side +
           ((floorn(at.x / FLOW_CELL) + bands * shift) & (side - 1));
}

#define BLOCK_BANDS height_bands(shape, BLOCK_HEIGHTS)

/* Starts a kernel whose work items each take a block of slots. */
#define TAKE_BLOCK_OR_RETURN(block) \
    size_t block = get_global_id(0) * THR_LANES; \
    if (block >= shape.slots) \
    return
