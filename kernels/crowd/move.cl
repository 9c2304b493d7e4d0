/* The bodies: contact between them, and a step of their motion. */
#include "kernels/crowd/body.h"
#include "kernels/crowd/density.cl"
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/walls.cl"

/* Resistance to a push: highest for standing agents and fully impatient walkers. */
INLINE floatn resistance(vec2n direction, floatn impatience)
{
    return dotn(direction, direction) == 0.0f ? (floatn)0.5f : 0.5f * impatience;
}

typedef struct {
    vec2n at, velocity, direction;
    floatn z, radius, resistance;
} Body;

INLINE sumn add_push(CROWD_PARAMETERS, sumn push, Body self, size_t other)
{
    vec2n offset = OFFSET_TO(other, self.at, self.z);
    floatn length_sq = dotn(offset, offset);
    floatn radii = self.radius + FLOATS(COLUMN_RADIUS)[other];
    floatn approach = dotn(offset, sub2(self.velocity, SLOT_VEC2(COLUMN_VELOCITY_X, other)));
    /* A cheap, conservative test for contact within the damping time. */
    floatn reach = radii * 1.01f + CONTACT_SKIN;
    maskn may_press =
        (length_sq > 0.0f) & (length_sq - 2 * CONTACT_DAMPING * approach < reach * reach);
    if (!any_lane(may_press))
        return push;

    floatn inverse = fast_rsqrtn(length_sq);
    vec2n towards = scale2(offset, inverse);
    floatn overlap = radii - length_sq * inverse;
    floatn core = maxn(overlap - CONTACT_CORE, 0.0f);
    floatn depth = CONTACT_SKIN + overlap + core + approach * inverse * CONTACT_DAMPING;

    vec2n other_way = SLOT_VEC2(COLUMN_DIRECTION_X, other);
    floatn share = 0.5f + resistance(other_way, FLOATS(COLUMN_IMPATIENCE)[other]) -
                   self.resistance +
                   CONTACT_REAR_SHARE * dotn(towards, add2(self.direction, other_way));
    /* The other may be against a wall, so in a deep overlap both must give way. */
    share = clampn(share, minn(core * CONTACT_MIN_SHARE, 0.5f), 1.0f);
    floatn force = clampn(depth, 0.0f, 1.0f) * share * -CONTACT_STIFFNESS;
    maskn near = length_sq < (radii + TOUCH_SIGHT) * (radii + TOUCH_SIGHT);
    return sum_with(push, towards, may_press & near ? force : (floatn)0.0f);
}

KERNEL void touch(CROWD_PARAMETERS, GRID_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    Body self;
    self.at = BLOCK_VEC2(COLUMN_X);
    self.z = BLOCK_HEIGHTS;
    self.velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    self.direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    self.radius = BLOCK_FLOATS(COLUMN_RADIUS);
    self.resistance = resistance(self.direction, BLOCK_FLOATS(COLUMN_IMPATIENCE));
    sumn push = empty_sum();
    Batch batch;
    start_batches(CROWD, GRID, block, grid.touch_columns, TOUCH_SIGHT, &batch);
    while (next_batch(CROWD, &batch)) {
        for (int i = 0; i < batch.count; i++)
            push = add_push(CROWD, push, self, batch.slots[i]);
    }
    SET_BLOCK_VEC2(COLUMN_PUSH_X, total_of(push));
}

/* A walker faces along its velocity, and when slow more along its wanted direction. A standing
 * agent does not turn for a small push, so nobody spins in a crush. */
INLINE floatn next_heading(floatn heading, vec2n velocity, vec2n direction, float step)
{
    floatn speed = lengthn(velocity);
    vec2n facing = mul_add2(velocity, direction, maxn(SHUFFLE_SPEED - SHUFFLE_FADE * speed, 0.0f));
    floatn turn_gain =
        dotn(direction, direction) > 0.0f
            ? minn(TURN_GAIN_AT_REST + TURN_GAIN_WALKING * lengthn(facing) * speed, 1.0f)
            : clampn((speed - SHUFFLE_SPEED) * TURN_GAIN_PUSHED, 0.0f, 1.0f);
    floatn rate = clampn(wrap_angle(atan2n(facing) - heading) * (1 / TURN_TIME), -MAX_TURN_RATE,
                         MAX_TURN_RATE);
    return wrap_angle(heading + rate * turn_gain * step);
}

INLINE floatn turned_to_face(floatn heading, floatn facing, vec2n direction, float step)
{
    floatn rate =
        clampn(wrap_angle(facing - heading) * (1 / FACING_TIME), -FACING_RATE, FACING_RATE);
    return (dotn(direction, direction) == 0.0f) & (facing != NO_FACING)
               ? wrap_angle(heading + rate * step)
               : heading;
}

INLINE floatn next_impatience(floatn impatience, floatn progress, floatn preferred, floatn density,
                              float step)
{
    maskn held_up = progress < minn(preferred * IMPATIENT_SPEED,
                                    speed_in_crowd(preferred, density) * IMPATIENT_IN_CROWD);
    floatn change = held_up ? (floatn)IMPATIENCE_RISE : (floatn)-IMPATIENCE_FALL;
    return clampn(impatience + change * step, 0.0f, 1.0f);
}

/* A walker's spot is where it would come to rest. */
INLINE vec2n next_spot(vec2n spot, vec2n at, vec2n velocity, vec2n direction, float step)
{
    floatn braking = maxn(lengthn(velocity) * (STOPPING_SHARE / MAX_ACCELERATION), REACTION_TIME);
    return select2(dotn(direction, direction) > 0.0f, mul_add2(at, velocity, braking),
                   mul_add2(spot, sub2(at, spot), step / SPOT_MEMORY));
}

INLINE void count_steps(global uint *counters)
{
    counters[COUNTER_STEPS_LOW] += counters[COUNTER_PRESENT];
    counters[COUNTER_STEPS_HIGH] += counters[COUNTER_STEPS_LOW] < counters[COUNTER_PRESENT];
}

/* Integrates one step. `response_gain` is the steering model's. */
KERNEL void move(CROWD_PARAMETERS, WALL_PARAMETERS, float step, float top_speed,
                 float response_gain, global uint *counters)
{
    TAKE_BLOCK_OR_RETURN(block);
    if (block == 0)
        count_steps(counters);
    vec2n at = BLOCK_VEC2(COLUMN_X);
    vec2n preferred = BLOCK_VEC2(COLUMN_PREFERRED_X);
    /* One who backs out of a gap still faces forwards. */
    maskn retreats =
        dotn(BLOCK_VEC2(COLUMN_DIRECTION_X), preferred) < BACKWARD_COSINE * lengthn(preferred);
    vec2n direction = select2(retreats, normalizen(preferred), BLOCK_VEC2(COLUMN_DIRECTION_X));
    vec2n velocity = BLOCK_VEC2(COLUMN_VELOCITY_X);
    vec2n acceleration = scale2(sub2(BLOCK_VEC2(COLUMN_TARGET_X), velocity), 1 / REACTION_TIME);
    acceleration = limit_lengthn(
        acceleration,
        MAX_ACCELERATION * maxn(BLOCK_FLOATS(COLUMN_SPEED) * (1 / REFERENCE_SPEED), 1.0f));
    velocity =
        mul_add2(velocity, mul_add2(BLOCK_VEC2(COLUMN_PUSH_X), acceleration, response_gain), step);
    velocity = limit_lengthn(velocity, top_speed);
    /* Left to decay, it would reach the subnormal numbers, which are slow. */
    velocity = select2(dotn(velocity, velocity) > 1e-10f, velocity, vec2(0.0f, 0.0f));
    velocity = stop_lanes_at_walls(CROWD, WALLS, block, at, velocity, step);
    SET_BLOCK_VEC2(COLUMN_BEFORE_X, at);
    at = mul_add2(at, velocity, step);

    SET_BLOCK_VEC2(COLUMN_X, at);
    SET_BLOCK_VEC2(COLUMN_VELOCITY_X, velocity);
    SET_BLOCK_VEC2(COLUMN_SPOT_X,
                   next_spot(BLOCK_VEC2(COLUMN_SPOT_X), at, velocity, direction, step));
    floatn heading = next_heading(BLOCK_FLOATS(COLUMN_HEADING),
                                  select2(retreats, vec2(0.0f, 0.0f), velocity), direction, step);
    SET_BLOCK_FLOATS(
        COLUMN_HEADING,
        turned_to_face(heading, BLOCK_FLOATS(COLUMN_ROUTE + ROUTE_FACING), direction, step));
    SET_BLOCK_FLOATS(COLUMN_IMPATIENCE,
                     next_impatience(BLOCK_FLOATS(COLUMN_IMPATIENCE), dotn(velocity, direction),
                                     lengthn(preferred), BLOCK_FLOATS(COLUMN_DENSITY), step));
    store_ints(INTS(COLUMN_STATUS) + block, BLOCK_INTS(COLUMN_STATUS) & ~STATUS_NEW);
}

/* Agents that have just entered start at the velocity in column `from`. */
KERNEL void launch(CROWD_PARAMETERS, int from)
{
    TAKE_BLOCK_OR_RETURN(block);
    vec2n direction = BLOCK_VEC2(COLUMN_DIRECTION_X);
    maskn starts =
        ((BLOCK_INTS(COLUMN_STATUS) & STATUS_NEW) != 0) & (dotn(direction, direction) > 0.0f);
    vec2n velocity = BLOCK_VEC2(from);
    vec2n facing = mul_add2(velocity, direction, ENTRY_FACING);
    SET_BLOCK_VEC2(COLUMN_VELOCITY_X, select2(starts, velocity, BLOCK_VEC2(COLUMN_VELOCITY_X)));
    SET_BLOCK_VEC2(COLUMN_AIM_X, select2(starts, normalizen(facing), BLOCK_VEC2(COLUMN_AIM_X)));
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
    out[2] = FLOATS(COLUMN_Z)[slot];
    out[3] = FLOATS(COLUMN_HEADING)[slot];
    ((global uint *)out)[4] = first_action + ROUTE_INTS(ROUTE_ACTION)[slot];
}
