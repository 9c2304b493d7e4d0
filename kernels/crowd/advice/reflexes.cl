/* Two reflexes that turn an agent's direction before any steering model sees it. */
#include "kernels/common/random.cl"
#include "kernels/crowd/advice/bins.cl"

/* PedSim's look-ahead force, except that it does not push when nobody is ahead. */
#define LOOK_OPPOSED 0.801f /* minus the cosine of 2.5 radians */
#define LOOK_VIEW 0.309f    /* the tangent of 0.3 radians */
#define LOOK_BIAS 0.25f     /* its force of 0.5, times PedSim's relaxation time */

/* Throng's own values. */
#define SIDESTEP_FORESIGHT 0.6f /* s: how far ahead positions are compared */
#define SIDESTEP_MARGIN 0.15f   /* m */
#define SIDESTEP_OPPOSED 0.9f   /* minus the cosine of the smallest head-on angle */
#define SIDESTEP_PATIENCE 0.7f  /* s after which the side is drawn again */
#define SIDESTEP_BIAS 0.8f      /* the tangent of the turn */

KERNEL void bin_walkers(CROWD_PARAMETERS, CrowdGrid bins, global int *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    intn cells = cell_keys(bins, BLOCK_VEC2(COLUMN_X), 0);
    store_ints(keys + block, dotn(direction, direction) > 0.0f ? cells : (intn)NO_KEY);
}

/* Leans away from the side on which more people come towards one; with none, not at all. */
KERNEL void look_ahead(CROWD_PARAMETERS, BIN_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    floatn sight = minn(BLOCK_FLOATS(COLUMN_LEG), bins.sight);
    intn more_on_left = 0;
    for (maskn left = dotn(direction, direction) > 0.0f; any_lane(left);) {
        Nearby nearby;
        maskn here = take_bin(BINS, cell_keys(bins, at, 0), &left, &nearby);
        FOR_EACH_PLACE (place, nearby) {
            vec2n offset = OFFSET_TO(binned[place], at, BLOCK_HEIGHTS);
            vec2n velocity = SLOT_VEC2(COLUMN_VELOCITY_X, binned[place]);
            floatn against = -dotn(velocity, direction);
            floatn aside = crossn(direction, offset);
            maskn counts =
                here & (dotn(offset, offset) < sight * sight) &
                (absn(aside) < LOOK_VIEW * dotn(direction, offset)) &
                (against * absn(against) > LOOK_OPPOSED * LOOK_OPPOSED * dotn(velocity, velocity));
            more_on_left += counts ? (aside < 0.0f ? (intn)-1 : (intn)1) : (intn)0;
        }
    }
    floatn bias = -LOOK_BIAS * clampn(to_floatn(more_on_left), -1.0f, 1.0f);
    set_direction(CROWD, block, mul_add2(direction, left_perp(direction), bias));
}

INLINE maskn meets_head_on(CROWD_PARAMETERS, GRID_PARAMETERS, size_t block)
{
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n preferred = BLOCK_VEC2(COLUMN_PREFERRED_X);
    vec2n direction = normalizen(preferred);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    maskn meets = 0;
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        vec2n offset = OFFSET_TO(other, at, BLOCK_HEIGHTS);
        vec2n theirs = SLOT_VEC2(COLUMN_PREFERRED_X, other);
        vec2n soon = mul_add2(offset, sub2(theirs, preferred), SIDESTEP_FORESIGHT);
        floatn radii = radius + FLOATS(COLUMN_RADIUS)[other];
        meets |= (dotn(offset, offset) < (radii + grid.sight) * (radii + grid.sight)) &
                 (dotn(direction, normalizen(theirs)) < -SIDESTEP_OPPOSED) &
                 (dotn(direction, offset) > 0.0f) &
                 (dotn(direction, soon) < radii + SIDESTEP_MARGIN) &
                 (absn(crossn(direction, soon)) < radii);
    }
    return meets;
}

/* Two who will soon be in one place, face to face, each pick a side by chance. As in life, they may
 * pick the same one and have to try again. `keys` are the agents' random keys, by id. */
KERNEL void sidestep(CROWD_PARAMETERS, GRID_PARAMETERS, global const uint *keys)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn meets = meets_head_on(CROWD, GRID, block);
    floatn bias = 0.0f;
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (!LANE(int, meets, lane))
            continue;
        uint key = keys[INTS(COLUMN_ID)[block + lane]];
        uint attempt = shape.time / SIDESTEP_PATIENCE + thr_random_unit(key);
        LANE(float, bias, lane) = thr_hash(key, attempt) & 1 ? SIDESTEP_BIAS : -SIDESTEP_BIAS;
    }
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    set_direction(CROWD, block, mul_add2(direction, left_perp(direction), bias));
}
