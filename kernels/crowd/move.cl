/* The bodies: contact between them, and a step of their motion. */
#include "kernels/crowd/body.h"
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* How firmly one holds one's ground: those who stand most, unless a walker has lost patience. */
INLINE floatn firmness(vec2n way, floatn impatience)
{
    return dotn(way, way) == 0.0f ? (floatn)0.5f : 0.5f * impatience;
}

typedef struct {
    vec2n at, velocity, way;
    floatn radius, firmness;
} Body;

INLINE sumn add_push(CROWD_PARAMETERS, sumn push, Body self, size_t other)
{
    vec2n offset = sub2(SLOT_VEC2(COLUMN_X, other), self.at);
    floatn square = dotn(offset, offset);
    floatn touching = self.radius + FLOATS(COLUMN_RADIUS)[other];
    floatn approach = dotn(offset, sub2(self.velocity, SLOT_VEC2(COLUMN_VELOCITY_X, other)));
    /* Whether they would touch within the foresight, without a square root. */
    floatn generous = touching * 1.01f + CONTACT_SKIN;
    maskn may_press =
        (square > 0.0f) & (square - 2 * CONTACT_FORESIGHT * approach < generous * generous);
    if (!any_lane(may_press))
        return push;

    floatn inverse = fast_rsqrtn(square);
    vec2n towards = scale2(offset, inverse);
    floatn overlap = touching - square * inverse;
    floatn core = maxn(overlap - CONTACT_CORE, 0.0f);
    floatn depth = CONTACT_SKIN + overlap + core + approach * inverse * CONTACT_FORESIGHT;

    vec2n other_way = SLOT_VEC2(COLUMN_WAY_X, other);
    floatn share = 0.5f + firmness(other_way, FLOATS(COLUMN_IMPATIENCE)[other]) - self.firmness +
                   CONTACT_COURTESY * dotn(towards, add2(self.way, other_way));
    /* The other may be against a wall, so nobody can be wholly firm in a deep overlap. */
    share = clampn(share, minn(core * CONTACT_LEVELLING, 0.5f), 1.0f);
    floatn force = clampn(depth, 0.0f, 1.0f) * share * -CONTACT_STIFFNESS;
    maskn near = square < (touching + TOUCH_SIGHT) * (touching + TOUCH_SIGHT);
    return sum_with(push, towards, may_press & near ? force : (floatn)0.0f);
}

KERNEL void touch(CROWD_PARAMETERS, GRID_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Body self;
    self.at = BLOCK_VEC2(COLUMN_X);
    self.velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    self.way = BLOCK_VEC2(COLUMN_WAY_X);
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
INLINE floatn next_heading(floatn heading, vec2n velocity, vec2n way, float step)
{
    floatn speed = lengthn(velocity);
    vec2n facing = mul_add2(velocity, way, maxn(SHUFFLE_SPEED - 0.6f * speed, 0.0f));
    floatn resolve = dotn(way, way) > 0.0f ? minn(0.15f + 1.5f * lengthn(facing) * speed, 1.0f)
                                           : clampn((speed - SHUFFLE_SPEED) * 2.0f, 0.0f, 1.0f);
    floatn rate = clampn(wrap_angle(atan2n(facing) - heading) * (1 / TURN_TIME), -MAX_TURN_RATE,
                         MAX_TURN_RATE);
    return wrap_angle(heading + rate * resolve * step);
}

INLINE floatn turned_to_face(floatn heading, floatn facing, vec2n way, float step)
{
    floatn rate =
        clampn(wrap_angle(facing - heading) * (1 / FACING_TIME), -FACING_RATE, FACING_RATE);
    return (dotn(way, way) == 0.0f) & (facing != NO_FACING) ? wrap_angle(heading + rate * step)
                                                            : heading;
}

INLINE floatn next_impatience(floatn impatience, floatn progress, floatn preferred, float step)
{
    maskn held_up = progress < preferred * IMPATIENT_SPEED;
    floatn change = held_up ? (floatn)IMPATIENCE_RISE : (floatn)-IMPATIENCE_FALL;
    return clampn(impatience + change * step, 0.0f, 1.0f);
}

/* A walker's spot is where it would come to rest. */
INLINE vec2n next_spot(vec2n spot, vec2n at, vec2n velocity, vec2n way, float step)
{
    floatn braking = maxn(lengthn(velocity) * (0.6f / MAX_ACCELERATION), REACTION_TIME);
    return select2(dotn(way, way) > 0.0f, mul_add2(at, velocity, braking),
                   mul_add2(spot, sub2(at, spot), step / SPOT_MEMORY));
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
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n preferred = BLOCK_VEC2(COLUMN_PREFERRED_X);
    /* One who backs out of a deadlock still faces forwards. */
    maskn retreats = dotn(BLOCK_VEC2(COLUMN_WAY_X), preferred) < -0.7f * lengthn(preferred);
    vec2n way = select2(retreats, normalizen(preferred), BLOCK_VEC2(COLUMN_WAY_X));
    vec2n velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    vec2n effort = scale2(sub2(BLOCK_VEC2(COLUMN_TARGET_X), velocity), 1 / REACTION_TIME);
    effort = limit_lengthn(effort, MAX_ACCELERATION *
                                       maxn(BLOCK_FLOATS(COLUMN_SPEED) * (1 / BRISK_SPEED), 1.0f));
    velocity = mul_add2(velocity, mul_add2(BLOCK_VEC2(COLUMN_PUSH_X), effort, briskness), step);
    velocity = limit_lengthn(velocity, top_speed);
    /* Left to decay, it would reach the subnormal numbers, which are slow. */
    velocity = select2(dotn(velocity, velocity) > 1e-10f, velocity, vec2(0.0f, 0.0f));
    velocity = stop_lanes_at_walls(CROWD, WALLS, block, at, velocity, step);
    SET_BLOCK_PAIRS(COLUMN_BEFORE_X, at);
    at = mul_add2(at, velocity, step);

    SET_BLOCK_PAIRS(COLUMN_X, at);
    SET_BLOCK_PAIRS(COLUMN_VELOCITY_X, velocity);
    SET_BLOCK_PAIRS(COLUMN_SPOT_X, next_spot(BLOCK_VEC2(COLUMN_SPOT_X), at, velocity, way, step));
    floatn heading = next_heading(BLOCK_FLOATS(COLUMN_HEADING),
                                  select2(retreats, vec2(0.0f, 0.0f), velocity), way, step);
    SET_BLOCK_FLOATS(COLUMN_HEADING,
                     turned_to_face(heading, BLOCK_FLOATS(COLUMN_ROUTE + ROUTE_FACING), way, step));
    SET_BLOCK_FLOATS(COLUMN_IMPATIENCE,
                     next_impatience(BLOCK_FLOATS(COLUMN_IMPATIENCE), dotn(velocity, way),
                                     lengthn(preferred), step));
    store_ints(INTS(COLUMN_STATUS) + block, BLOCK_INTS(COLUMN_STATUS) & ~STATUS_NEW);
}

/* Those who have just entered are already under way, at the velocity in column `from`. */
KERNEL void set_off(CROWD_PARAMETERS, int from)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n way = BLOCK_VEC2(COLUMN_WAY_X);
    maskn starts = ((BLOCK_INTS(COLUMN_STATUS) & STATUS_NEW) != 0) & (dotn(way, way) > 0.0f);
    vec2n velocity = BLOCK_VEC2(from);
    vec2n facing = mul_add2(velocity, way, 0.1f);
    SET_BLOCK_PAIRS(COLUMN_VELOCITY_X, select2(starts, velocity, BLOCK_VEC2(COLUMN_VELOCITY_X)));
    SET_BLOCK_PAIRS(COLUMN_AIM_X, select2(starts, normalizen(facing), BLOCK_VEC2(COLUMN_AIM_X)));
    SET_BLOCK_FLOATS(COLUMN_HEADING, starts ? atan2n(facing) : BLOCK_FLOATS(COLUMN_HEADING));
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
