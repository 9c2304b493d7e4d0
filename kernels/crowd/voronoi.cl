/* Contact by Voronoi cells: after a step, each body is put back inside the cell that it had before
 * the step. Cells do not overlap, so neither can bodies. The borders are exact, not sampled from a
 * drawn diagram. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* Tuned on the reference scenes. Bodies that touched could not follow one another at all. */
#define VORONOI_MARGIN 0.08f   /* m: within this gap they are eased apart */
#define VORONOI_EASING 120.0f  /* 1/s^2: the stiffness of that */
#define VORONOI_SLIDING 0.8f   /* the share of its room beyond which a body slides along a border */
#define VORONOI_RESERVE 0.025f /* m that it does not press into, or a crush would seize up */

/* Rigid bodies lock into arches at a door, so the margins of impatient agents oscillate. */
#define VORONOI_SHIFTING 0.9f   /* the amplitude, as a share of the margin */
#define VORONOI_SHIFT_RATE 0.7f /* Hz */

INLINE floatn wanted_room(CROWD_PARAMETERS, size_t block)
{
    floatn turns = shape.time * VORONOI_SHIFT_RATE + to_floatn(BLOCK_INTS(COLUMN_ID) * 5 & 7) / 8;
    floatn wave = 4.0f * absn(turns - to_floatn(to_intn(turns)) - 0.5f) - 1.0f;
    return VORONOI_MARGIN / 2 * (1.0f + VORONOI_SHIFTING * BLOCK_FLOATS(COLUMN_IMPATIENCE) * wave);
}

typedef struct {
    vec2n towards;
    floatn room; /* how far the body may go that way */
} Border;

INLINE Border border_with(CROWD_PARAMETERS, size_t other, vec2n from, floatn z, floatn radius,
                          float reach)
{
    vec2n offset =
        on_same_floor(sub2(SLOT_VEC2(COLUMN_BEFORE_X, other), from), SLOT_HEIGHT(other) - z);
    floatn length_sq = dotn(offset, offset);
    floatn inverse = rsqrtn(length_sq);
    floatn gap = length_sq * inverse - radius - FLOATS(COLUMN_RADIUS)[other];
    Border border = {scale2(offset, inverse),
                     (length_sq > 0.0f) & (gap < reach) ? 0.5f * gap : (floatn)1e6f};
    return border;
}

KERNEL void keep_in_cell(CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, float step,
                         float top_speed)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n from = BLOCK_VEC2(COLUMN_BEFORE_X);
    vec2n motion = scale2(BLOCK_VEC2(COLUMN_VELOCITY_X), step);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    float reach = 2 * top_speed * step + 2 * VORONOI_MARGIN;
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.touch_columns, &nearby);

    floatn wanted = wanted_room(CROWD, block);
    sumn correction = empty_sum();
    FOR_EACH_NEARBY (other, nearby) {
        Border border = border_with(CROWD, other, from, BLOCK_HEIGHTS, radius, reach);
        floatn excess = dotn(motion, border.towards) -
                        VORONOI_SLIDING * maxn(border.room - VORONOI_RESERVE, 0.0f);
        floatn deficit = maxn(wanted - border.room, 0.0f);
        correction = sum_with(correction, border.towards,
                              -maxn(excess, 0.0f) / step - deficit * (VORONOI_EASING * step));
    }
    vec2n velocity =
        limit_lengthn(add2(BLOCK_VEC2(COLUMN_VELOCITY_X), total_of(correction)), top_speed);
    velocity = stop_lanes_at_walls(CROWD, WALLS, block, from, velocity, step);

    /* Between several others, sliding along one border may cross the next. */
    floatn share = 1.0f;
    FOR_EACH_NEARBY (other, nearby) {
        Border border = border_with(CROWD, other, from, BLOCK_HEIGHTS, radius, reach);
        floatn approach = maxn(dotn(velocity, border.towards) * step, 1e-9f);
        share = minn(share, (maxn(border.room, 0.0f) + 1e-7f) / approach);
    }
    velocity = scale2(velocity, share);
    SET_BLOCK_VEC2(COLUMN_VELOCITY_X, velocity);
    SET_BLOCK_VEC2(COLUMN_X, mul_add2(from, velocity, step));
}
