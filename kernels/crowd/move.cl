/* The bodies: contact between them, and a step of their motion. */
#include "kernels/crowd/body.h"
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* How firmly one holds one's ground: those who stand most, unless a walker has lost patience. */
INLINE floatn firmness(pairn way, floatn impatience)
{
    return along(way, way) == 0.0f ? (floatn)0.5f : 0.5f * impatience;
}

typedef struct {
    pairn at, velocity, way;
    floatn radius, firmness;
} Body;

INLINE sumn add_push(CROWD_PARAMETERS, sumn push, Body self, size_t other)
{
    pairn offset = minus(SLOT_PAIR(COLUMN_X, other), self.at);
    floatn square = along(offset, offset);
    floatn touching = self.radius + FLOATS(COLUMN_RADIUS)[other];
    floatn approach = along(offset, minus(self.velocity, SLOT_PAIR(COLUMN_VELOCITY_X, other)));
    /* Whether they would touch within the foresight, without a square root. */
    floatn generous = touching * 1.01f + CONTACT_SKIN;
    maskn may_press =
        (square > 0.0f) & (square - 2 * CONTACT_FORESIGHT * approach < generous * generous);
    if (!any_lane(may_press))
        return push;

    floatn inverse = rough_inverse_root(square);
    pairn towards = times(offset, inverse);
    floatn overlap = touching - square * inverse;
    floatn core = greater(overlap - CONTACT_CORE, 0.0f);
    floatn depth = CONTACT_SKIN + overlap + core + approach * inverse * CONTACT_FORESIGHT;

    pairn other_way = SLOT_PAIR(COLUMN_WAY_X, other);
    floatn share = 0.5f + firmness(other_way, FLOATS(COLUMN_IMPATIENCE)[other]) - self.firmness +
                   CONTACT_COURTESY * along(towards, plus(self.way, other_way));
    /* The other may be against a wall, so nobody can be wholly firm in a deep overlap. */
    share = between(share, lesser(core * CONTACT_LEVELLING, 0.5f), 1.0f);
    floatn force = between(depth, 0.0f, 1.0f) * share * -CONTACT_STIFFNESS;
    maskn near = square < (touching + TOUCH_SIGHT) * (touching + TOUCH_SIGHT);
    return sum_with(push, towards, may_press & near ? force : (floatn)0.0f);
}

KERNEL void touch(CROWD_PARAMETERS, GRID_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Body self;
    self.at = BLOCK_PAIRS(COLUMN_X);
    self.velocity = BLOCK_PAIRS(COLUMN_VELOCITY_X);
    self.way = BLOCK_PAIRS(COLUMN_WAY_X);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);
    self.firmness = firmness(self.way, BLOCK_FLOATS(COLUMN_IMPATIENCE));
    sumn push = empty_sum();
    Batch batch;
    start_batches(CROWD, GRID, block, grid.touch_columns, TOUCH_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        for (int i = 0; i < batch.count; i++)
            push = add_push(CROWD, push, self, batch.slots[i]);
    }
    SET_BLOCK_PAIRS(COLUMN_PUSH_X, total_of(push));
}

/* A walker faces where it goes. One who is slow faces more where it wants to go, and one who stands
 * does not turn for a shuffle, so nobody spins in a crush. */
INLINE floatn next_heading(floatn heading, pairn velocity, pairn way, float step)
{
    floatn speed = size_of(velocity);
    pairn facing = moved(velocity, way, greater(SHUFFLE_SPEED - 0.6f * speed, 0.0f));
    floatn resolve = along(way, way) > 0.0f ? lesser(0.15f + 1.5f * size_of(facing) * speed, 1.0f)
                                            : between((speed - SHUFFLE_SPEED) * 2.0f, 0.0f, 1.0f);
    floatn rate = between(wrapped(angle_of(facing) - heading) * (1 / TURN_TIME), -MOST_TURN_RATE,
                          MOST_TURN_RATE);
    return wrapped(heading + rate * resolve * step);
}

INLINE floatn turned_to_face(floatn heading, floatn facing, pairn way, float step)
{
    floatn rate = between(wrapped(facing - heading) * (1 / FACING_TIME), -FACING_RATE, FACING_RATE);
    return (along(way, way) == 0.0f) & (facing != NO_FACING) ? wrapped(heading + rate * step)
                                                             : heading;
}

INLINE floatn next_impatience(floatn impatience, floatn progress, floatn preferred, float step)
{
    maskn held_up = progress < preferred * IMPATIENT_SPEED;
    floatn change = held_up ? (floatn)IMPATIENCE_RISE : (floatn)-IMPATIENCE_FALL;
    return between(impatience + change * step, 0.0f, 1.0f);
}

/* A walker's spot is where it would come to rest. */
INLINE pairn next_spot(pairn spot, pairn at, pairn velocity, pairn way, float step)
{
    floatn braking = greater(size_of(velocity) * (0.6f / MOST_ACCELERATION), REACTION_TIME);
    return either(along(way, way) > 0.0f, moved(at, velocity, braking),
                  moved(spot, minus(at, spot), step / SPOT_MEMORY));
}

INLINE void count_steps(global uint *tallies)
{
    tallies[TALLY_STEPS_LOW] += tallies[TALLY_PRESENT];
    tallies[TALLY_STEPS_HIGH] += tallies[TALLY_STEPS_LOW] < tallies[TALLY_PRESENT];
}

/* `briskness` speeds up the reaction, for models that count on a quick one. */
KERNEL void move(CROWD_PARAMETERS, WALL_PARAMETERS, float step, float top_speed, float briskness,
                 global uint *tallies)
{
    TAKE_BLOCK_OR_RETURN(block);
    if (block == 0)
        count_steps(tallies);
    pairn at = BLOCK_PAIRS(COLUMN_X);
    pairn preferred = BLOCK_PAIRS(COLUMN_PREFERRED_X);
    /* One who backs out of a deadlock still faces forwards. */
    maskn retreats = along(BLOCK_PAIRS(COLUMN_WAY_X), preferred) < -0.7f * size_of(preferred);
    pairn way = either(retreats, direction_of(preferred), BLOCK_PAIRS(COLUMN_WAY_X));
    pairn velocity = BLOCK_PAIRS(COLUMN_VELOCITY_X);
    pairn effort = times(minus(BLOCK_PAIRS(COLUMN_TARGET_X), velocity), 1 / REACTION_TIME);
    effort = no_longer_than(
        effort, MOST_ACCELERATION * greater(BLOCK_FLOATS(COLUMN_SPEED) * (1 / BRISK_SPEED), 1.0f));
    velocity = moved(velocity, moved(BLOCK_PAIRS(COLUMN_PUSH_X), effort, briskness), step);
    velocity = no_longer_than(velocity, top_speed);
    /* Left to decay, it would reach the subnormal numbers, which are slow. */
    velocity = either(along(velocity, velocity) > 1e-10f, velocity, pair(0.0f, 0.0f));
    velocity = stop_lanes_at_walls(CROWD, WALLS, block, at, velocity, step);
    SET_BLOCK_PAIRS(COLUMN_BEFORE_X, at);
    at = moved(at, velocity, step);

    SET_BLOCK_PAIRS(COLUMN_X, at);
    SET_BLOCK_PAIRS(COLUMN_VELOCITY_X, velocity);
    SET_BLOCK_PAIRS(COLUMN_SPOT_X, next_spot(BLOCK_PAIRS(COLUMN_SPOT_X), at, velocity, way, step));
    floatn heading = next_heading(BLOCK_FLOATS(COLUMN_HEADING),
                                  either(retreats, pair(0.0f, 0.0f), velocity), way, step);
    SET_BLOCK_FLOATS(COLUMN_HEADING,
                     turned_to_face(heading, BLOCK_FLOATS(COLUMN_ROUTE + ROUTE_FACING), way, step));
    SET_BLOCK_FLOATS(COLUMN_IMPATIENCE,
                     next_impatience(BLOCK_FLOATS(COLUMN_IMPATIENCE), along(velocity, way),
                                     size_of(preferred), step));
    store_ints(INTS(COLUMN_STATUS) + block, BLOCK_INTS(COLUMN_STATUS) & ~STATUS_NEW);
}

/* Those who have just entered are already under way, at the velocity in column `from`. */
KERNEL void set_off(CROWD_PARAMETERS, int from)
{
    TAKE_BLOCK_OR_RETURN(block);
    pairn way = BLOCK_PAIRS(COLUMN_WAY_X);
    maskn starts = ((BLOCK_INTS(COLUMN_STATUS) & STATUS_NEW) != 0) & (along(way, way) > 0.0f);
    pairn velocity = BLOCK_PAIRS(from);
    pairn facing = moved(velocity, way, 0.1f);
    SET_BLOCK_PAIRS(COLUMN_VELOCITY_X, either(starts, velocity, BLOCK_PAIRS(COLUMN_VELOCITY_X)));
    SET_BLOCK_PAIRS(COLUMN_AIM_X, either(starts, direction_of(facing), BLOCK_PAIRS(COLUMN_AIM_X)));
    SET_BLOCK_FLOATS(COLUMN_HEADING, starts ? angle_of(facing) : BLOCK_FLOATS(COLUMN_HEADING));
}

/* Writes a ThrTrackSample for each agent present, by id. */
KERNEL void sample(CROWD_PARAMETERS, global float *samples, uint first_action)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    global float *out = samples + (size_t)INTS(COLUMN_ID)[slot] * 5;
    out[0] = FLOATS(COLUMN_X)[slot];
    out[1] = FLOATS(COLUMN_Y)[slot];
    out[3] = FLOATS(COLUMN_HEADING)[slot];
    ((global uint *)out)[4] = first_action + ROUTE_INTS(ROUTE_ACTION)[slot];
}
