/* Contact by Voronoi cells: after a step, each body is put back inside the cell that it had before
 * the step. Cells do not overlap, so neither can bodies. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* Bodies that touched could not follow one another at all, so within this gap they are eased apart.
 */
#define VORONOI_MARGIN 0.08f
#define VORONOI_EASING 120.0f /* acceleration for each metre of room that is lacking */
#define VORONOI_SLIDING 0.8f  /* the share of its room beyond which a body slides along a border */

typedef struct {
    pairn towards;
    floatn room; /* how far the body may go that way */
} Border;

INLINE Border border_with(CROWD_PARAMETERS, size_t other, pairn from, floatn radius, float reach)
{
    pairn offset = minus(SLOT_PAIR(COLUMN_BEFORE_X, other), from);
    floatn square = along(offset, offset);
    floatn inverse = inverse_root(square);
    floatn gap = square * inverse - radius - FLOATS(COLUMN_RADIUS)[other];
    Border border = {times(offset, inverse),
                     (square > 0.0f) & (gap < reach) ? 0.5f * gap : (floatn)1e6f};
    return border;
}

KERNEL void keep_in_cell(CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, float step,
                         float top_speed)
{
    TAKE_BLOCK_OR_RETURN(block);
    pairn from = BLOCK_PAIRS(COLUMN_BEFORE_X);
    pairn motion = times(BLOCK_PAIRS(COLUMN_VELOCITY_X), step);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    float reach = 2 * top_speed * step + VORONOI_MARGIN;
    Nearby nearby;
    find_nearby(CROWD, GRID, block, grid.touch_columns, &nearby);

    sumn correction = empty_sum();
    FOR_EACH_NEARBY (other, nearby) {
        Border border = border_with(CROWD, other, from, radius, reach);
        floatn excess =
            along(motion, border.towards) - VORONOI_SLIDING * greater(border.room, 0.0f);
        floatn lack = greater(VORONOI_MARGIN / 2 - border.room, 0.0f);
        correction = sum_with(correction, border.towards,
                              -greater(excess, 0.0f) / step - lack * (VORONOI_EASING * step));
    }
    pairn velocity =
        no_longer_than(plus(BLOCK_PAIRS(COLUMN_VELOCITY_X), total_of(correction)), top_speed);
    velocity = stop_lanes_at_walls(CROWD, WALLS, block, from, velocity, step);

    /* Between several others, sliding along one border may cross the next. */
    floatn share = 1.0f;
    FOR_EACH_NEARBY (other, nearby) {
        Border border = border_with(CROWD, other, from, radius, reach);
        floatn approach = greater(along(velocity, border.towards) * step, 1e-9f);
        share = lesser(share, (greater(border.room, 0.0f) + 1e-7f) / approach);
    }
    velocity = times(velocity, share);
    SET_BLOCK_PAIRS(COLUMN_VELOCITY_X, velocity);
    SET_BLOCK_PAIRS(COLUMN_X, moved(from, velocity, step));
}
