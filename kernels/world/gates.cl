/* Gates. People who make for a closed one slow down and gather before it, and after each step it
 * holds back any body that would cross it all the same, whatever steered or pushed that. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/world/behaviour.h"
#include "kernels/world/draws.cl"
#include "kernels/world/furniture.h"

/* Chosen by eye. */
#define GATE_SIGHT 30.0f  /* metres */
#define PAST_LEG 0.7f     /* metres beyond its next corner at which a gate is still on its way */
#define NEAR_AIM 1.2f     /* metres from that corner within which a gate may be */
#define MIN_STANDOFF 0.1f /* metres from its body to a gate at which it waits */
#define MAX_STANDOFF 0.8f
#define TURNSTILE_STANDOFF 0.3f
#define MIN_COMFORT 0.15f /* and to the body ahead */
#define MAX_COMFORT 0.5f
#define BRAKING_GAIN 1.4f /* 1/s */
#define SLOWEST_WALK 0.2f /* m/s, below which it stands */
#define SIDE_COSINE 0.6f  /* of the turn by which it steps round one who waits */
#define SIDE_SINE 0.8f
#define SIDE_SPEED 0.7f       /* m/s */
#define MIN_START_DELAY 0.15f /* seconds after a gate has opened */
#define MAX_START_DELAY 1.0f
#define START_WAVE 0.2f /* seconds more for each metre from it */
#define LONGEST_START 3.0f
#define TURN_REACH 4.0f  /* metres from a turnstile within which one bids for its next turn */
#define HOLDER_LEAD 0.2f /* metres by which another must be nearer to take that from its holder */
#define HOLDER_CLEARANCE 0.02f /* metres from a turnstile at which its holder is stopped */
#define RESTING_SPEED 0.9f     /* m/s below which one who falls stops; more than a shuffle */

#define GATE_PARAMETERS global Gate *gates, global const GateBar *bars, int bar_count

/* Positive on its left. */
INLINE float side_of(ThrSegment line, float2 at)
{
    return plane_cross(plane_direction(line.from, line.to), at - line.from);
}

INLINE float distance_to_bar(global const GateBar *bar, float2 at)
{
    return plane_distance(at, plane_nearest(bar->line, at, 0));
}

INLINE bool concerns(global const GateBar *bar, float2 at, float z)
{
    return z >= bar->lowest && z <= bar->highest && bar->side * side_of(bar->line, at) >= 0;
}

/* How many times `way` it is from `at` to a bar, or FLT_MAX if that misses it. */
INLINE float way_to_bar(global const GateBar *bar, float2 at, float2 way)
{
    float2 along = bar->line.to - bar->line.from;
    float crossing = plane_cross(way, along);
    if (crossing == 0)
        return FLT_MAX;
    float ahead = plane_cross(bar->line.from - at, along) / crossing;
    float share = plane_cross(bar->line.from - at, way) / crossing;
    return ahead >= 0 && share >= 0 && share <= 1 ? ahead : FLT_MAX;
}

typedef struct {
    size_t slot;
    float2 at, direction;
    float z, radius, speed;
    uint key;
} Comer;

/* The nearest bar on its way that may hold it up, or -1. `distance` is FLT_MAX if its way only
 * comes near that. */
static int find_bar(GATE_PARAMETERS, private const Comer *comer, float leg, float time,
                    private float *distance)
{
    int best = -1;
    *distance = FLT_MAX;
    for (int i = 0; i < bar_count; i++) {
        global const Gate *gate = &gates[bars[i].gate];
        if ((gate->interval == 0 && time > gate->opened_at + LONGEST_START &&
             time + LONGEST_START < gate->open_until) ||
            !concerns(&bars[i], comer->at, comer->z))
            continue;
        float ahead = way_to_bar(&bars[i], comer->at, comer->direction);
        if (ahead < *distance && ahead < MIN_OF(leg + PAST_LEG, GATE_SIGHT)) {
            *distance = ahead;
            best = i;
        } else if (best < 0 && leg < GATE_SIGHT &&
                   distance_to_bar(&bars[i], comer->at + comer->direction * leg) < NEAR_AIM) {
            best = i;
        }
    }
    return best;
}

/* The speeds at which it can go straight on, to the left and to the right, and stay clear of those
 * who wait nearer to the bar. */
static float4 room_in_crowd(CROWD_PARAMETERS, GRID_PARAMETERS,
                            global const BehaviourState *behaviours, global const GateBar *bar,
                            private const Comer *comer)
{
    float2 aside = plane_left_perp(comer->direction) * SIDE_SINE;
    float2 ways[3] = {comer->direction, comer->direction * SIDE_COSINE + aside,
                      comer->direction * SIDE_COSINE - aside};
    float speeds[3] = {FLT_MAX, SIDE_SPEED, SIDE_SPEED};
    float comfort = random_between(MIN_COMFORT, MAX_COMFORT, comer->key, FOR_SPACING, 0);
    float own_distance = distance_to_bar(bar, comer->at);
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[comer->slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        float2 there = (float2)(FLOATS(COLUMN_X)[other], FLOATS(COLUMN_Y)[other]);
        float2 offset = there - comer->at;
        float touch = comer->radius + FLOATS(COLUMN_RADIUS)[other];
        float gap = plane_distance(comer->at, there) - touch;
        if (other == comer->slot || gap > MIN_OF(grid.sight, 1.5f) ||
            fabs(FLOATS(COLUMN_Z)[other] - comer->z) >= FLOOR_GAP ||
            behaviours[INTS(COLUMN_ID)[other]].gated[(shape.round + 1) % 2] != (int)shape.round)
            continue;
        bool is_nearer = distance_to_bar(bar, there) < own_distance;
        for (int i = is_nearer ? 0 : 1; i < 3; i++) {
            float allowed = BRAKING_GAIN * (gap - comfort);
            if (plane_dot(ways[i], offset) > 0 && fabs(plane_cross(ways[i], offset)) < touch + 0.1f)
                speeds[i] = MIN_OF(speeds[i], allowed);
        }
    }
    return (float4)(speeds[0], speeds[1], speeds[2], 0);
}

/* Its velocity among those who wait. Where there is room beside the one ahead, it steps round. */
static float2 gather(private const Comer *comer, global const GateBar *bar, float limit,
                     float4 room)
{
    float speed = MIN_OF(limit, room.x);
    float2 way = comer->direction;
    if (speed < MIN_OF(SIDE_SPEED / 2, limit)) {
        for (int side = 1; side >= -1; side -= 2) {
            float2 turned = comer->direction * SIDE_COSINE +
                            plane_left_perp(comer->direction) * (side * SIDE_SINE);
            float allowed = MIN_OF(side > 0 ? room.y : room.z, limit);
            float2 normal = plane_left_perp(plane_direction(bar->line.from, bar->line.to));
            float2 towards = side_of(bar->line, comer->at) > 0 ? -normal : normal;
            if (allowed > speed && way_to_bar(bar, comer->at + turned, towards) < FLT_MAX) {
                speed = allowed;
                way = turned;
            }
        }
    }
    return speed < MIN_OF(SLOWEST_WALK, comer->speed / 2) ? (float2)0.0f : way * speed;
}

/* Runs after the plan phase. */
KERNEL void heed_gates(CROWD_PARAMETERS, GRID_PARAMETERS, GATE_PARAMETERS,
                       global BehaviourState *behaviours)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING))
        return;
    float2 preferred = (float2)(FLOATS(COLUMN_PREFERRED_X)[slot], FLOATS(COLUMN_PREFERRED_Y)[slot]);
    Comer comer = {.slot = slot,
                   .at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]),
                   .direction = plane_direction(0.0f, preferred),
                   .z = FLOATS(COLUMN_Z)[slot],
                   .radius = FLOATS(COLUMN_RADIUS)[slot],
                   .speed = plane_distance(0.0f, preferred)};
    float distance;
    int index = comer.speed == 0 ? -1
                                 : find_bar(gates, bars, bar_count, &comer,
                                            FLOATS(COLUMN_LEG)[slot], shape.time, &distance);
    if (index < 0)
        return;
    int id = INTS(COLUMN_ID)[slot];
    global BehaviourState *own = &behaviours[id];
    global const GateBar *bar = &bars[index];
    global Gate *gate = &gates[bar->gate];
    comer.key = thr_hash(own->own_key, bar->gate);
    float apart = distance_to_bar(bar, comer.at);
    bool is_shut = shape.time + MIN_OF(apart / comer.speed, LONGEST_START) > gate->open_until;
    float starts_at = gate->opened_at + START_WAVE * apart +
                      random_between(MIN_START_DELAY, MAX_START_DELAY, comer.key, FOR_REACTING,
                                     as_int(gate->opened_at));
    bool was_held = own->gated[(shape.round + 1) % 2] == (int)shape.round;
    is_shut |= was_held && shape.time < MIN_OF(starts_at, gate->opened_at + LONGEST_START);
    bool has_turn = !is_shut && gate->holder == id;
    if (!is_shut && gate->interval == 0)
        return;
    if (!is_shut && distance < TURN_REACH)
        atomic_min(&gate->bid, bid_of(apart + (has_turn ? 0 : HOLDER_LEAD), id));

    float limit = comer.speed;
    float standoff =
        random_between(MIN_STANDOFF, gate->interval > 0 ? TURNSTILE_STANDOFF : MAX_STANDOFF,
                       comer.key, FOR_SPOT, 0);
    if (has_turn && distance < FLT_MAX && gate->free_at > shape.time)
        limit = MIN_OF(limit, (distance - HOLDER_CLEARANCE) / (gate->free_at - shape.time));
    if (!has_turn && distance < FLT_MAX)
        limit = MIN_OF(limit, BRAKING_GAIN * (apart - comer.radius - standoff));
    preferred =
        has_turn ? comer.direction * (limit < SLOWEST_WALK ? 0 : limit)
                 : gather(&comer, bar, limit, room_in_crowd(CROWD, GRID, behaviours, bar, &comer));
    if (plane_distance(0.0f, preferred) < 0.99f * comer.speed) {
        own->gated[shape.round % 2] = shape.round + 1;
        own->gate = bar->gate;
    }
    FLOATS(COLUMN_PREFERRED_X)[slot] = preferred.x;
    FLOATS(COLUMN_PREFERRED_Y)[slot] = preferred.y;
}

/* Runs after each step, which ends at `time`. A step that a gate forbids is taken back whole, as a
 * slide along the gate could lead into a wall. It also keeps the fallen where they lie. */
KERNEL void hold(CROWD_PARAMETERS, GATE_PARAMETERS, float time)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING))
        return;
    int id = INTS(COLUMN_ID)[slot];
    float2 from = (float2)(FLOATS(COLUMN_BEFORE_X)[slot], FLOATS(COLUMN_BEFORE_Y)[slot]);
    float2 to = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float2 velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    bool is_held = (INTS(COLUMN_STATUS)[slot] & STATUS_FALLEN) &&
                   plane_distance(0.0f, velocity) < RESTING_SPEED;
    velocity = is_held ? (float2)0.0f : velocity;
    int passed = -1;
    for (int i = 0; i < bar_count; i++) {
        global const GateBar *bar = &bars[i];
        global const Gate *gate = &gates[bar->gate];
        bool is_open = time <= gate->open_until;
        if ((is_open && gate->interval == 0) || !concerns(bar, from, FLOATS(COLUMN_Z)[slot]))
            continue;
        bool crosses = way_to_bar(bar, from, to - from) <= 1;
        bool has_turn = is_open && gate->holder == id;
        if (has_turn && time >= gate->free_at) {
            passed = crosses ? bar->gate : passed;
            continue;
        }
        float clearance = has_turn ? HOLDER_CLEARANCE : FLOATS(COLUMN_RADIUS)[slot];
        if (!crosses && distance_to_bar(bar, to) >= MIN_OF(clearance, distance_to_bar(bar, from)))
            continue;
        float2 towards = plane_direction(from, plane_nearest(bar->line, from, 0));
        velocity -= towards * MAX_OF(plane_dot(velocity, towards), 0.0f);
        is_held = true;
    }
    if (!is_held && passed >= 0)
        gates[passed].free_at = time + gates[passed].interval - 1e-3f;
    if (!is_held)
        return;
    FLOATS(COLUMN_X)[slot] = from.x;
    FLOATS(COLUMN_Y)[slot] = from.y;
    FLOATS(COLUMN_VELOCITY_X)[slot] = velocity.x;
    FLOATS(COLUMN_VELOCITY_Y)[slot] = velocity.y;
}
