/* Keeping each agent on its floor, and how stairs change its way. */
#include "kernels/crowd/ride.cl"
#include "kernels/crowd/walls.cl"

/* The speed on a slope s is 1 / (1 + k s^2) of that on the level. With these k, stairs of 30
 * degrees are climbed at 0.54 m/s on the plan and descended at 0.72 (Fruin, Pedestrian Planning and
 * Design). */
#define CLIMBING 4.4f
#define DESCENDING 2.55f
#define STEEPEST_SQUARED 0.5f /* beyond which nobody slows further */

/* On a flight one stays this many metres, and the way of so many seconds, behind the next. Fitted
 * so that stairs pass Fruin's one person for each metre and second. */
#define STAIR_SPACING 0.45f
#define STAIR_HEADWAY 0.75f
#define STAIR_CREEP 0.1f /* m/s, below which that rule slows nobody */

/* Chosen by eye. */
#define FLIGHT_NOTICE 2.0f /* metres before a flight at which one takes one's side */
#define SIDE_MARGIN 0.08f  /* metres between a body and the middle line */
#define SIDE_GAIN 2.5f     /* the tangent of its turn, for each metre that it lacks */
#define SIDE_STEEPEST 0.8f
#define QUEUE_REACH 10.0f /* metres from an escalator within which one counts as waiting for it */

#define FLOOR_PARAMETERS \
    global const uint *firsts, global const FloorCell *cells, Raster floor_raster

enum {
    GOES_UP = 1,
    GOES_DOWN = 2,
};

/* Runs after each step. */
KERNEL void follow_floor(CROWD_PARAMETERS, FLOOR_PARAMETERS, RIDE_PARAMETERS)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    if (traffic_shape.escalator_count > 0) {
        global Rider *rider = &riders[INTS(COLUMN_ID)[slot]];
        if (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING)
            follow_steps(CROWD, &escalators[rider->escalator], rider, slot);
        else if (rider->escalator != NO_ESCALATOR)
            try_boarding(CROWD, &escalators[rider->escalator], rider, slot);
        if (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING)
            return;
    }
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float2 step = at - (float2)(FLOATS(COLUMN_BEFORE_X)[slot], FLOATS(COLUMN_BEFORE_Y)[slot]);
    FLOATS(COLUMN_LEVEL_RUN)[slot] -= fabs(step.x) + fabs(step.y);
    if (FLOATS(COLUMN_LEVEL_RUN)[slot] > 0)
        return;
    FloorMap map = {firsts, cells, floor_raster};
    FloorSample floor;
    floor_sample(map, at, FLOATS(COLUMN_Z)[slot], FLOOR_GAP, &floor);
    FLOATS(COLUMN_LEVEL_RUN)[slot] = floor.level_run;
    FLOATS(COLUMN_Z)[slot] = floor.level;
    if (floor.layer != NO_LAYER)
        INTS(COLUMN_LAYER)[slot] = floor.layer;
}

/* Turns a direction so that one who is at `at` on a flight gets into its right-hand half. */
INLINE float2 keep_right(WALL_PARAMETERS, float2 at, float z, float radius, float2 along,
                         float2 direction)
{
    float2 leftward = plane_left_perp(along);
    float left = room_towards(WALLS, at, z, leftward);
    float right = room_towards(WALLS, at, z, -leftward);
    if (MAX_OF(left, right) >= WIDEST_ROOM)
        return direction;
    float lack = MIN_OF(radius + SIDE_MARGIN, (left + right) / 2 - radius) - (left - right) / 2;
    float max_left = MAX_OF(-SIDE_GAIN * lack, -SIDE_STEEPEST);
    return plane_dot(direction, leftward) > max_left * plane_dot(direction, along)
               ? plane_direction(0.0f, along + leftward * max_left)
               : direction;
}

/* The metres to the next who goes the same way on a flight. */
INLINE float distance_to_leader(CROWD_PARAMETERS, GRID_PARAMETERS, size_t slot, float2 direction)
{
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float nearest = grid.sight;
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        float2 offset = (float2)(FLOATS(COLUMN_X)[other], FLOATS(COLUMN_Y)[other]) - at;
        float2 aim = (float2)(FLOATS(COLUMN_AIM_X)[other], FLOATS(COLUMN_AIM_Y)[other]);
        float ahead = plane_dot(direction, offset);
        if (ahead > 0 && ahead < nearest && plane_dot(aim, direction) > 0 &&
            fabs(plane_cross(direction, offset)) <
                FLOATS(COLUMN_RADIUS)[slot] + FLOATS(COLUMN_RADIUS)[other] / 2 &&
            fabs(SLOT_HEIGHT(other) - SLOT_HEIGHT(slot)) < FLOOR_GAP)
            nearest = ahead;
    }
    return nearest;
}

/* Runs after the plan phase. Slows those on a slope, keeps them to their side of a flight on which
 * others come, and counts the traffic. */
KERNEL void climb(CROWD_PARAMETERS, GRID_PARAMETERS, WALL_PARAMETERS, FLOOR_PARAMETERS,
                  RIDE_PARAMETERS)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING))
        return;
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float z = FLOATS(COLUMN_Z)[slot];
    int awaited =
        traffic_shape.escalator_count > 0 ? riders[INTS(COLUMN_ID)[slot]].escalator : NO_ESCALATOR;
    if (awaited != NO_ESCALATOR && plane_distance(at, escalators[awaited].origin) < QUEUE_REACH)
        atomic_inc(&NEW_TRAFFIC[awaited]);

    if (FLOATS(COLUMN_LEVEL_RUN)[slot] > FLIGHT_NOTICE)
        return;

    float2 preferred = (float2)(FLOATS(COLUMN_PREFERRED_X)[slot], FLOATS(COLUMN_PREFERRED_Y)[slot]);
    float speed = sqrt(plane_dot(preferred, preferred));
    if (speed == 0)
        return;
    float2 direction = preferred / speed;
    FloorMap map = {firsts, cells, floor_raster};
    FloorSample floor;
    floor_sample(map, at, z, FLOOR_GAP, &floor);
    FLOATS(COLUMN_LEVEL_RUN)[slot] = floor.level_run;
    if (floor.level_run > FLIGHT_NOTICE)
        return;
    float rise = plane_dot(floor.gradient, direction);
    speed /= 1 + (rise > 0 ? CLIMBING : DESCENDING) * MIN_OF(rise * rise, STEEPEST_SQUARED);

    if (floor.flight > 0) {
        float allowed =
            (distance_to_leader(CROWD, GRID, slot, direction) - STAIR_SPACING) / STAIR_HEADWAY;
        speed = MIN_OF(speed, MAX_OF(allowed, STAIR_CREEP));
    }

    float ahead = MIN_OF(FLIGHT_NOTICE, FLOATS(COLUMN_LEG)[slot]);
    if (floor.flight == 0) {
        at += direction * ahead;
        floor_sample(map, at, z, FLOOR_GAP, &floor);
    }
    float2 upward = plane_direction(0.0f, floor.gradient);
    float alignment = plane_dot(upward, direction);
    if (floor.flight > 0 && fabs(alignment) > 0.5f) {
        int word = traffic_shape.escalator_count + floor.flight - 1;
        int way = alignment > 0 ? GOES_UP : GOES_DOWN;
        atomic_or(&NEW_TRAFFIC[word], way);
        if (OLD_TRAFFIC[word] & ~way)
            direction = keep_right(WALLS, at, floor.level, FLOATS(COLUMN_RADIUS)[slot],
                                   alignment > 0 ? upward : -upward, direction);
    }
    FLOATS(COLUMN_PREFERRED_X)[slot] = speed * direction.x;
    FLOATS(COLUMN_PREFERRED_Y)[slot] = speed * direction.y;
}
