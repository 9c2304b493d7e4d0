/* Coarse bins (sim/crowd/grid.h) of things that are seen from farther than the crowd's own grid
 * reaches. Their cells are as wide as that sight. */
#include "kernels/crowd/neighbours.cl"

#define BIN_PARAMETERS global const int *bin_starts, CrowdGrid bins, global const int *binned
#define BINS bin_starts, bins, binned

/* The lanes of a block may lie in several bins. Each call takes those of one more out of `left`,
 * and returns them with the places in `binned` of all that they may see. */
INLINE maskn take_bin(BIN_PARAMETERS, intn keys, private maskn *left, private Nearby *nearby)
{
    maskn open = *left;
    int lane = 0;
    while (!LANE(int, open, lane))
        lane++;
    int key = LANE(int, keys, lane);
    find_nearby_keys(bin_starts, bins, key - 1, key + 1, (int2)(0, 0), nearby);
    *left = open & (keys != key);
    return open & (keys == key);
}

/* Sets the wanted direction of the agents that are walking. */
INLINE void set_direction(CROWD_PARAMETERS, size_t block, vec2n towards)
{
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    maskn turns = (dotn(direction, direction) > 0.0f) & (dotn(towards, towards) > 1e-6f);
    SET_BLOCK_VEC2(COLUMN_DIRECTION_X, select2(turns, normalizen(towards), direction));
}
