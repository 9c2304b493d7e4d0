/* Keeping clear of movers and formations, under any steering model.
 *
 * Each round, `foresee` turns the boxes' forecasts into limits on an agent's velocity and bends its
 * preferred velocity to them. After steering, `make_room` holds the result to the same limits, and
 * passes them outwards through the crowd. After each step, `keep_off` is the last resort. */
#include "kernels/common/random.cl"
#include "kernels/crowd/movers/threat.cl"
#include "kernels/crowd/neighbours.cl"

/* Chosen by eye. */
#define CAUTION_RANGE 0.6f    /* the most by which one's berth is wider, as a share */
#define FASTEST_ESCAPE 2.0f   /* m/s */
#define STARTS_WALKING 0.55f  /* m/s; one who stands shuffles below it */
#define STOPS_WALKING 0.25f   /* m/s; a walker who is held to less stands */
#define HOMING_SPEED 0.8f     /* m/s */
#define HOMING_GAIN 1.5f      /* 1/s */
#define WORTH_WALKING 0.6f    /* metres from home */
#define SHORT_WAY 2.5f        /* metres */
#define AT_HOME 0.1f          /* metres */
#define HOMING_PATIENCE 15.0f /* seconds, after which it stays where it has got to */
#define ROOM_SIGHT 0.5f       /* metres between bodies */
#define ROOM_KEPT 0.05f       /* metres */
#define ROOM_TIME 0.5f        /* seconds in which the rest of a gap may be closed */
#define NUDGING_SPEED 0.15f   /* m/s at which one presses on those between it and home */
#define SKIN 0.04f            /* metres from a mover within which a body is moved off it */
#define SHOVE_SPEED 2.0f      /* m/s, of that */

#define FORECAST_PARAMETERS global const Forecast *forecasts, uint forecast_count

INLINE float2 slot_vec2(CROWD_PARAMETERS, int column, size_t slot)
{
    return (float2)(FLOATS(column)[slot], FLOATS(column + 1)[slot]);
}

INLINE void set_slot_vec2(CROWD_PARAMETERS, int column, size_t slot, float2 value)
{
    FLOATS(column)[slot] = value.x;
    FLOATS(column + 1)[slot] = value.y;
}

INLINE bool can_dodge(CROWD_PARAMETERS, size_t slot)
{
    return slot < shape.slots && INTS(COLUMN_STATUS)[slot] != 0 &&
           !(INTS(COLUMN_STATUS)[slot] & STATUS_UNSTEERED);
}

KERNEL void forecast_movers(MOVER_PARAMETERS, uint count, float time, global Forecast *forecasts)
{
    size_t index = get_global_id(0);
    if (index >= count)
        return;
    global const Mover *mover = &movers[index];
    global Forecast *forecast = &forecasts[index];
    forecast->half_size = mover->half_size;
    forecast->height = mover->height;
    forecast->step = forecast_step(MIN_OF(mover->half_size.x, mover->half_size.y));
    for (int i = 0; mover->knot_count > 0 && i <= FORECAST_STEPS; i++) {
        MoverPose pose;
        mover_pose(mover, mover_knots, time + i * forecast->step, &pose);
        forecast->poses[i].at = pose.at;
        forecast->poses[i].axis = mover_axis(&pose);
        forecast->poses[i].z = pose.z;
    }
    bound_forecast(forecast, mover->knot_count > 0);
}

/* Keeps the strictest, and no two that face the same way. */
INLINE void add_limit(global Dodger *dodger, private const SpeedLimit *limit)
{
    global SpeedLimit *limits = dodger->limits;
    if (limit->speed < -ALERT_RANGE / STOPPING_TIME)
        return;
    bool is_like_first = plane_dot(limit->normal, limits[0].normal) > 0.9f;
    if (limit->speed > limits[0].speed) {
        if (!is_like_first)
            limits[1] = limits[0];
        limits[0] = *limit;
    } else if (!is_like_first && limit->speed > limits[1].speed) {
        limits[1] = *limit;
    }
    dodger->flags |= DODGER_ALERT;
}

INLINE float2 within_limits(global const Dodger *dodger, float2 velocity)
{
    for (int i = DODGER_LIMITS - 1; i >= 0; i--) {
        global const SpeedLimit *limit = &dodger->limits[i];
        float lack = MIN_OF(limit->speed, FASTEST_ESCAPE) - plane_dot(velocity, limit->normal);
        velocity += limit->normal * MAX_OF(lack, 0.0f);
    }
    return velocity;
}

static void heed_boxes(WALL_PARAMETERS, FORECAST_PARAMETERS, int id, private Person *self,
                       global Dodger *dodger)
{
    dodger->flags &= ~DODGER_ALERT;
    for (int i = 0; i < DODGER_LIMITS; i++) {
        dodger->limits[i].normal = 0.0f;
        dodger->limits[i].speed = -FLT_MAX;
    }
    for (uint i = 0; i < forecast_count; i++) {
        global const Forecast *box = &forecasts[i];
        /* A formation gives way only to those before it, or two would wait for each other. */
        if (id >= box->first_id && id < box->end_id)
            break;
        if (!is_near_forecast(box, self->at, FORECAST_REACH))
            continue;
        SpeedLimit limit = {0};
        if (box->first_id == box->end_id && !moves_in(box, 0) &&
            mover_meets_floor(box->poses->z, box->height, self->z)) {
            self->preferred = round_parked(WALLS, box, self);
            limit_by_outline(box, self, &limit);
            if (limit.speed > -FASTEST_ESCAPE)
                add_limit(dodger, &limit);
        }
        Passing passing;
        foresee_passing(box, self, &passing);
        if (passing.time >= 0) {
            limit_by_lane(WALLS, self, &passing, &limit);
            add_limit(dodger, &limit);
        }
    }
}

/* The preferred velocity of one who would stand. It keeps its spot and its heading meanwhile. */
static float2 leave_and_return(CROWD_PARAMETERS, size_t slot, global Dodger *dodger, float2 at)
{
    if (!(dodger->flags & DODGER_HAS_HOME)) {
        dodger->flags |= DODGER_HAS_HOME;
        dodger->home = slot_vec2(CROWD, COLUMN_SPOT_X, slot);
    }
    float away = plane_distance(at, dodger->home);
    if (!(dodger->flags & DODGER_ALERT) &&
        (away < AT_HOME || shape.time > dodger->alerted + HOMING_PATIENCE)) {
        dodger->flags = 0;
        return 0.0f;
    }
    set_slot_vec2(CROWD, COLUMN_SPOT_X, slot, dodger->home);
    bool walks = dodger->flags & DODGER_WALKS;
    float2 homeward =
        plane_direction(at, dodger->home) *
        (walks || away > WORTH_WALKING ? MIN_OF(HOMING_SPEED, HOMING_GAIN * away) : 0);
    float2 velocity = within_limits(dodger, homeward);
    walks = plane_distance(0.0f, velocity) > (walks ? STOPS_WALKING : STARTS_WALKING);
    dodger->flags = (dodger->flags & ~DODGER_WALKS) | (walks ? DODGER_WALKS : 0);
    if (!walks)
        return 0.0f;
    if (ROUTE_FLOATS(ROUTE_FACING)[slot] == NO_FACING)
        ROUTE_FLOATS(ROUTE_FACING)[slot] = FLOATS(COLUMN_HEADING)[slot];
    FLOATS(COLUMN_LEG)[slot] = MAX_OF(away, WORTH_WALKING);
    FLOATS(COLUMN_DETOUR)[slot] = FLOATS(COLUMN_RETREAT)[slot] = 0;
    return velocity;
}

/* Runs after the plan phase. `keys` are the agents' random keys, by id. */
KERNEL void foresee(CROWD_PARAMETERS, WALL_PARAMETERS, FORECAST_PARAMETERS, global const uint *keys,
                    global Dodger *dodgers)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    int id = INTS(COLUMN_ID)[slot];
    global Dodger *dodger = &dodgers[id];
    if (!can_dodge(CROWD, slot) || (INTS(COLUMN_STATUS)[slot] & STATUS_NEW))
        dodger->flags = 0;
    if (!can_dodge(CROWD, slot))
        return;
    Person self;
    self.at = slot_vec2(CROWD, COLUMN_X, slot);
    self.velocity = slot_vec2(CROWD, COLUMN_VELOCITY_X, slot);
    self.preferred = slot_vec2(CROWD, COLUMN_PREFERRED_X, slot);
    self.z = FLOATS(COLUMN_Z)[slot];
    self.radius = FLOATS(COLUMN_RADIUS)[slot];
    self.leg = FLOATS(COLUMN_LEG)[slot];
    self.caution = 1 + CAUTION_RANGE * thr_random_unit(keys[id]);
    float speed = plane_distance(0.0f, self.preferred);
    heed_boxes(WALLS, forecasts, forecast_count, id, &self, dodger);
    if (dodger->flags & DODGER_ALERT)
        dodger->alerted = shape.time;
    dodger->flags &= speed > 0 ? DODGER_ALERT : ~0;
    if (speed == 0) {
        if (dodger->flags != 0)
            set_slot_vec2(CROWD, COLUMN_PREFERRED_X, slot,
                          leave_and_return(CROWD, slot, dodger, self.at));
        return;
    }
    /* One who is sent back to its place, as in a queue, does not go round those beside that. */
    if (dodger->alerted > 0 && shape.time < dodger->alerted + HOMING_PATIENCE &&
        self.leg < SHORT_WAY)
        FLOATS(COLUMN_DETOUR)[slot] = 0;
    float2 velocity = within_limits(dodger, self.preferred);
    float allowed = plane_distance(0.0f, velocity);
    float fastest = MAX_OF(speed, dodger->limits[0].speed);
    velocity *= allowed < MIN_OF(STOPS_WALKING, 0.9f * speed) ? 0
                : allowed > fastest                           ? fastest / allowed
                                                              : 1;
    set_slot_vec2(CROWD, COLUMN_PREFERRED_X, slot, velocity);
}

/* Whether a neighbour is giving way to a box, in the direction `normal`. */
INLINE bool gives_way(global const Dodger *dodger, float2 at, float2 normal)
{
    return (dodger->flags & DODGER_ALERT) &&
           (dodger->limits[0].speed > 0 ||
            ((dodger->flags & DODGER_HAS_HOME) && plane_dot(at - dodger->home, normal) > AT_HOME));
}

/* The change of velocity that leaves room for neighbours who are giving way. One who `slides` also
 * eases past all the others. */
static float2 room_for_others(CROWD_PARAMETERS, GRID_PARAMETERS, global const Dodger *dodgers,
                              size_t slot, bool slides, float2 velocity)
{
    float2 at = slot_vec2(CROWD, COLUMN_X, slot);
    float2 normal = dodgers[INTS(COLUMN_ID)[slot]].limits[0].normal;
    float2 high = 0.0f;
    float2 low = 0.0f;
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        float2 theirs = slot_vec2(CROWD, COLUMN_X, other);
        float gap =
            plane_distance(theirs, at) - FLOATS(COLUMN_RADIUS)[slot] - FLOATS(COLUMN_RADIUS)[other];
        if (gap > MIN_OF(ROOM_SIGHT, grid.sight) ||
            fabs(SLOT_HEIGHT(other) - SLOT_HEIGHT(slot)) >= FLOOR_GAP)
            continue;
        float2 away = plane_direction(theirs, at);
        float2 their_velocity = slot_vec2(CROWD, COLUMN_VELOCITY_X, other);
        global const Dodger *dodger = &dodgers[INTS(COLUMN_ID)[other]];
        float slowest =
            slides ? MIN_OF(plane_dot(their_velocity, away), 0.0f) - gap / ROOM_TIME - NUDGING_SPEED
                   : -FLT_MAX;
        if (plane_dot(away, normal) > 0 && gives_way(dodger, theirs, normal))
            slowest = plane_dot(within_limits(dodger, their_velocity), away) -
                      (gap - ROOM_KEPT) / ROOM_TIME;
        float2 change = away * MAX_OF(slowest - plane_dot(velocity, away), 0.0f);
        high = fmax(high, change);
        low = fmin(low, change);
    }
    return high + low;
}

/* Runs after steering, which would take one who is only a pace from home round the whole crowd. */
KERNEL void make_room(CROWD_PARAMETERS, GRID_PARAMETERS, global const Dodger *dodgers)
{
    size_t slot = get_global_id(0);
    if (!can_dodge(CROWD, slot))
        return;
    global const Dodger *dodger = &dodgers[INTS(COLUMN_ID)[slot]];
    if (dodger->flags == 0)
        return;
    bool walks = dodger->flags & DODGER_WALKS;
    float2 target = slot_vec2(CROWD, walks ? COLUMN_PREFERRED_X : COLUMN_TARGET_X, slot);
    target += room_for_others(CROWD, GRID, dodgers, slot, walks, target);
    set_slot_vec2(CROWD, COLUMN_TARGET_X, slot, within_limits(dodger, target));
}

/* Runs after each step, over the forecasts of movers alone. It counts those whom one touches. */
KERNEL void keep_off(CROWD_PARAMETERS, WALL_PARAMETERS, FORECAST_PARAMETERS, float step,
                     global Dodger *dodgers, global uint *touched)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    float z = FLOATS(COLUMN_Z)[slot];
    float radius = FLOATS(COLUMN_RADIUS)[slot];
    for (uint i = 0; i < forecast_count; i++) {
        global const Forecast *box = &forecasts[i];
        float2 at = slot_vec2(CROWD, COLUMN_X, slot);
        if (!is_near_forecast(box, at, radius + SKIN) ||
            !mover_meets_floor(box->poses->z, box->height, z))
            continue;
        float2 outward;
        float2 place = box_place(box->poses->at, box->poses->axis, at);
        float gap = box_distance(box->half_size, place, &outward) - radius;
        if (gap < SKIN && can_dodge(CROWD, slot)) {
            float2 shove =
                box_way(box->poses->axis, outward) * MIN_OF((SKIN - gap) / step, SHOVE_SPEED);
            at += stop_at_walls(WALLS, at, z, radius, shove, step) * step;
            set_slot_vec2(CROWD, COLUMN_X, slot, at);
            FLOATS(COLUMN_CLEARANCE)[slot] -= SHOVE_SPEED * step;
        }
        global Dodger *dodger = &dodgers[INTS(COLUMN_ID)[slot]];
        if (gap < 0 && dodger->touched_by == 0) {
            dodger->touched_by = i + 1;
            dodger->touch_time = shape.time;
            dodger->touched_at = at;
            dodger->touch_z = z;
            atomic_inc(touched);
        }
    }
}
