/* Limits the crowd's density. Agents are sorted under two keys for each cell: its residents, and
 * then those who have just stepped in and need a place. */
#include "kernels/crowd/advice/bins.cl"
#include "kernels/crowd/advice/congestion.h"

/* Shares of the preferred speed, tuned on the reference scenes: the paper's force has no unit. */
#define CONGESTION_REPULSION 0.03f  /* for each agent too many in a cell */
#define CONGESTION_ATTRACTION 0.02f /* for each agent fewer than in its own */
#define CONGESTION_STRONGEST 0.9f

/* `from` is the column of the places at which the agents are residents. */
KERNEL void claim_places(CROWD_PARAMETERS, int side, int from, global int *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn present = BLOCK_INTS(COLUMN_STATUS) != 0;
    intn home = coarse_cells(BLOCK_VEC2(from), BLOCK_BANDS, side);
    intn now = coarse_cells(BLOCK_VEC2(COLUMN_X), BLOCK_BANDS, side);
    store_ints(keys + block, present ? 2 * home : (intn)NO_KEY);
    store_ints(keys + shape.slots + block, present & (now != home) ? 2 * now + 1 : (intn)NO_KEY);
}

INLINE intn residents(global const int *starts, intn cells)
{
    return gather_ints(starts, 2 * cells + 1) - gather_ints(starts, 2 * cells);
}

KERNEL void avoid_congestion(CROWD_PARAMETERS, int side, global const int *starts, int disperses)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    floatn own = to_floatn(residents(starts, coarse_cells(at, BLOCK_BANDS, side)));
    floatn attraction = own >= CONGESTION_DISPERSES_FROM
                            ? (floatn)(disperses * CONGESTION_ATTRACTION)
                            : (floatn)0.0f;
    vec2n force = vec2(0.0f, 0.0f);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            vec2n towards = vec2((float)x, (float)y);
            floatn count = to_floatn(residents(
                starts, coarse_cells(mul_add2(at, towards, FLOW_CELL), BLOCK_BANDS, side)));
            force =
                mul_add2(force, towards,
                         attraction * maxn(own - count, 0.0f) -
                             CONGESTION_REPULSION * maxn(count - CONGESTION_REPELS_ABOVE, 0.0f));
        }
    }
    /* It never outweighs the wanted direction, and lets one walk up to a goal in a crowded cell. */
    floatn strongest = CONGESTION_STRONGEST * minn(BLOCK_FLOATS(COLUMN_LEG) / FLOW_CELL, 1.0f);
    set_direction(CROWD, block,
                  add2(BLOCK_VEC2(COLUMN_DIRECTION_X), limit_lengthn(force, strongest)));
}

/* Free places go to the lowest ids (in the paper, to whoever comes first), so that runs repeat. The
 * rest stop at the border, and slide along it. */
KERNEL void grant_places(CROWD_PARAMETERS, global const int *keys, global const int *starts,
                         global const int *order)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || keys[shape.slots + slot] == NO_KEY)
        return;
    int key = keys[shape.slots + slot];
    int taken = starts[key] - starts[key - 1];
    for (int i = starts[key]; i < starts[key + 1]; i++)
        taken += INTS(COLUMN_ID)[order[i] - shape.slots] < INTS(COLUMN_ID)[slot];
    if (taken < CONGESTION_CAPACITY)
        return;

    bool may_slide = FLOATS(COLUMN_CLEARANCE)[slot] > 0;
    for (int axis = 0; axis < 2; axis++) {
        float before = FLOATS(COLUMN_BEFORE_X + axis)[slot];
        bool crosses =
            floor(before / FLOW_CELL) != floor(FLOATS(COLUMN_X + axis)[slot] / FLOW_CELL);
        if (crosses || !may_slide)
            FLOATS(COLUMN_X + axis)[slot] = before;
        if (crosses)
            FLOATS(COLUMN_VELOCITY_X + axis)[slot] = 0;
    }
}
