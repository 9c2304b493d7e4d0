/* Two reflexes that turn an agent's way before any steering model sees it. */
#include "kernels/common/random.cl"
#include "kernels/crowd/advice/bins.cl"

/* PedSim's mental layer. */
#define LOOK_OPPOSED 0.801f /* minus the cosine of 2.5 radians */
#define LOOK_VIEW 0.309f    /* the tangent of 0.3 radians */
#define LOOK_LEANING 0.25f  /* its force of 0.5, times PedSim's relaxation time */

#define SIDESTEP_FORESIGHT 0.6f /* seconds */
#define SIDESTEP_MARGIN 0.15f
#define SIDESTEP_OPPOSED 0.9f  /* minus the cosine of the least angle that is head-on */
#define SIDESTEP_PATIENCE 0.7f /* seconds after which one tries another side */
#define SIDESTEP_LEANING 0.8f

KERNEL void bin_walkers(CROWD_PARAMETERS, CrowdGrid bins, global int *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    pairn way = BLOCK_PAIRS(COLUMN_WAY_X);
    intn cells = cell_keys(bins, BLOCK_PAIRS(COLUMN_X));
    store_ints(keys + block, along(way, way) > 0.0f ? cells : (intn)NO_KEY);
}

/* Leans away from the side on which more people come towards one; with none, not at all. */
KERNEL void look_ahead(CROWD_PARAMETERS, BIN_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    pairn at = BLOCK_PAIRS(COLUMN_X);
    pairn way = BLOCK_PAIRS(COLUMN_WAY_X);
    floatn sight = lesser(BLOCK_FLOATS(COLUMN_LEG), bins.sight);
    intn more_on_left = 0;
    for (maskn left = along(way, way) > 0.0f; any_lane(left);) {
        Nearby nearby;
        maskn here = take_bin(BINS, cell_keys(bins, at), &left, &nearby);
        FOR_EACH_PLACE (place, nearby) {
            pairn offset = minus(SLOT_PAIR(COLUMN_X, binned[place]), at);
            pairn velocity = SLOT_PAIR(COLUMN_VELOCITY_X, binned[place]);
            floatn against = -along(velocity, way);
            floatn aside = across(way, offset);
            maskn counts = here & (along(offset, offset) < sight * sight) &
                           (magnitude(aside) < LOOK_VIEW * along(way, offset)) &
                           (against * magnitude(against) >
                            LOOK_OPPOSED * LOOK_OPPOSED * along(velocity, velocity));
            more_on_left += counts ? (aside < 0.0f ? (intn)-1 : (intn)1) : (intn)0;
        }
    }
    floatn leaning = -LOOK_LEANING * between(to_floatn(more_on_left), -1.0f, 1.0f);
    set_way(CROWD, block, moved(way, left_of(way), leaning));
}

INLINE maskn meets_head_on(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block)
{
    pairn at = BLOCK_PAIRS(COLUMN_X);
    pairn preferred = BLOCK_PAIRS(COLUMN_PREFERRED_X);
    pairn way = direction_of(preferred);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    maskn meets = 0;
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        pairn offset = minus(SLOT_PAIR(COLUMN_X, other), at);
        pairn theirs = SLOT_PAIR(COLUMN_PREFERRED_X, other);
        pairn soon = moved(offset, minus(theirs, preferred), SIDESTEP_FORESIGHT);
        floatn touch = radius + FLOATS(COLUMN_RADIUS)[other];
        meets |= (along(offset, offset) < (touch + grid.sight) * (touch + grid.sight)) &
                 (along(way, direction_of(theirs)) < -SIDESTEP_OPPOSED) &
                 (along(way, offset) > 0.0f) & (along(way, soon) < touch + SIDESTEP_MARGIN) &
                 (magnitude(across(way, soon)) < touch);
    }
    return meets;
}

/* Two who will soon be in one place, face to face, each pick a side by chance. As in life, they may
 * pick the same one and have to try again. `keys` are the agents' random keys, by id. */
KERNEL void sidestep(CROWD_PARAMETERS, GRID_PARAMETERS, global const uint *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn meets = meets_head_on(CROWD, GRID, block);
    floatn leaning = 0.0f;
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (!LANE(int, meets, lane))
            continue;
        uint key = keys[INTS(COLUMN_ID)[block + lane]];
        uint attempt = shape.time / SIDESTEP_PATIENCE + thr_random_unit(key);
        LANE(float, leaning, lane) =
            thr_hash(key, attempt) & 1 ? SIDESTEP_LEANING : -SIDESTEP_LEANING;
    }
    pairn way = BLOCK_PAIRS(COLUMN_WAY_X);
    set_way(CROWD, block, moved(way, left_of(way), leaning));
}
