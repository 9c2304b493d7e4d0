/* Taking a seat, and leaving it: see kernels/world/seat.h. In a row an agent goes from the front of
 * one seat to the next, keeps its distance from whoever is ahead, and squeezes past the rest. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/world/behaviour.h"
#include "kernels/world/draws.cl"
#include "kernels/world/furniture.h"
#include "kernels/world/seat.h"

/* Chosen by eye. Metres and seconds. */
#define BOOKING_TIME 30.0f /* for which a seat is kept for a companion */
#define VACANCY_TIME 1.0f  /* after one has left its row, when the seat is free */
#define MAX_LEAVING_DELAY 0.8f
#define ENTRY_REACH 0.65f
#define WAYPOINT_REACH 0.25f
#define TURNING_IN 0.35f /* from its entry */
#define EXIT_REACH 0.2f
#define STANCE_REACH 0.02f
#define TURNING_REACH 0.45f /* from its stance, within which it turns to face as its seat does */
#define TURNED 0.04f        /* radians */
#define ROW_SPEED 0.9f
#define SIDLING_SPEED 0.53f
#define ROW_ACCELERATION 2.2f
#define ROW_TURN_RATE 2.8f /* rad/s */
#define ROW_GAIN 4.0f      /* 1/s, at which it closes on its stance and its heading */
#define ROW_GAP 0.06f      /* between bodies in file */
#define ROW_HEADWAY 0.6f
#define FILE_WIDTH 0.3f    /* to each side, within which another is in its way */
#define PASSING_SIGHT 1.0f /* along the row, within which it turns aside for someone */
#define ROW_SIGHT 1.4f
#define ROW_PATIENCE 1.5f /* after which it presses past those in the aisle */
#define PRESSING_SPEED 0.3f
#define FULL_AISLE 3 /* people who walk within AISLE_REACH of an entry; then nobody steps out */
#define AISLE_REACH 0.7f
#define ROW_MOUTH 0.5f /* from its entry, within which it has stepped out */

#define SEAT_PARAMETERS \
    global const Seat *seats, global const SeatEntry *entries, global Sitter *sitters

INLINE float2 column_point(CROWD_PARAMETERS, int column, size_t slot)
{
    return (float2)(FLOATS(column)[slot], FLOATS(column + 1)[slot]);
}

INLINE void set_column_point(CROWD_PARAMETERS, int column, size_t slot, float2 point)
{
    FLOATS(column)[slot] = point.x;
    FLOATS(column + 1)[slot] = point.y;
}

#define AIM_COLUMN (COLUMN_ROUTE + ROUTE_AIM_X)

/* Runs after the behaviour machine, on each id. A party's word among the bids names the one of them
 * whose bid counts, and that wins if no lower id has asked for any of its seats. */
KERNEL void claim_seats(CrowdShape shape, global Sitter *sitters,
                        global const BehaviourState *behaviours, global int *owners,
                        global const int *bids, int seat_count, uint id_count)
{
    size_t id = get_global_id(0);
    if (id >= id_count)
        return;
    global Sitter *sitter = &sitters[id];
    if (sitter->seat != NO_SEAT) {
        if (shape.time > sitter->lapses_at) {
            owners[sitter->seat] = NOBODY;
            sitter->seat = NO_SEAT;
        }
        return;
    }
    int rank = id - behaviours[id].leader;
    int bidder = behaviours[id].parameters < 0 ? NO_BID : bids[seat_count + id - rank];
    if (bidder == NO_BID || !(sitters[bidder].party >> rank & 1))
        return;
    int first = sitters[bidder].bid;
    for (int i = 0; i < popcount(sitters[bidder].party); i++) {
        if (bids[first + i] != bidder)
            return;
    }
    sitter->seat = first + popcount(sitters[bidder].party & ((1 << rank) - 1));
    sitter->lapses_at = shape.time + BOOKING_TIME;
    owners[sitter->seat] = id;
}

INLINE int last_waypoint(global const Seat *seats, int own)
{
    return 1 + abs(own - seats[own].first);
}

/* The seat that a waypoint is in front of, or the nearest. */
INLINE global const Seat *seat_at_waypoint(global const Seat *seats, global const Sitter *sitter)
{
    int first = seats[sitter->seat].first;
    return &seats[first + (sitter->seat < first ? -1 : 1) * MAX_OF(sitter->waypoint - 1, 0)];
}

/* x, y and z. See walls.cl for why it is no float3. */
INLINE float4 waypoint_of(SEAT_PARAMETERS, global const Sitter *sitter)
{
    global const Seat *seat = seat_at_waypoint(seats, sitter);
    if (sitter->waypoint == 0)
        return (float4)(entries[seat->entry].at, entries[seat->entry].z, 0);
    float ahead = seat == &seats[sitter->seat] ? SEAT_STANCE : seat->lane;
    return (float4)(seat->at + seat->facing * ahead, seat->floor, 0);
}

INLINE float turn_towards(float heading, float2 way)
{
    float turn = atan2(way.y, way.x) - heading;
    return turn - TAU * round(turn / TAU);
}

INLINE bool is_edging(global const Sitter *sitter)
{
    return sitter->phase == SITTER_EDGING_IN || sitter->phase == SITTER_EDGING_OUT;
}

/* The floors are not looked up while its level run lasts. */
INLINE void enter_row(CROWD_PARAMETERS, size_t slot, global Sitter *sitter, global Journey *journey)
{
    INTS(COLUMN_STATUS)[slot] |= STATUS_IN_ROW;
    FLOATS(COLUMN_LEVEL_RUN)[slot] = FOR_EVER;
    sitter->at = column_point(CROWD, COLUMN_X, slot);
    ROUTE_FLOATS(ROUTE_FACING)[slot] = FLOATS(COLUMN_HEADING)[slot];
    ROUTE_INTS(ROUTE_DUE)[slot] = NEVER_DUE;
    journey->stop = journey->end_stop;
    sitter->velocity = column_point(CROWD, COLUMN_VELOCITY_X, slot);
    sitter->waypoint = 0;
    sitter->flags &= ~(SITTER_WALKS | SITTER_SIDLES);
}

INLINE void leave_row(CROWD_PARAMETERS, size_t slot, global const SeatEntry *entry,
                      global Journey *journey)
{
    INTS(COLUMN_STATUS)[slot] &= ~STATUS_IN_ROW;
    FLOATS(COLUMN_LEVEL_RUN)[slot] = 0;
    FLOATS(COLUMN_Z)[slot] = entry->z;
    INTS(COLUMN_LAYER)[slot] = entry->layer;
    set_column_point(CROWD, COLUMN_SPOT_X, slot, entry->at);
    ROUTE_FLOATS(ROUTE_FACING)[slot] = NO_FACING;
    ROUTE_INTS(ROUTE_DUE)[slot] = 0;
    journey->waypoint = WAYPOINT_UNKNOWN;
    journey->nearest = FLT_MAX;
}

static int next_phase(CROWD_PARAMETERS, SEAT_PARAMETERS, size_t slot, global const Sitter *sitter)
{
    global const Seat *seat = &seats[sitter->seat];
    float2 at = column_point(CROWD, COLUMN_X, slot);
    bool leaves = sitter->leaves_at < FOR_EVER;
    bool stands = sitter->flags & SITTER_STANDS;
    bool is_done = shape.time + shape.interval / 2 >= sitter->since + SIT_SECONDS;
    switch (sitter->phase) {
    case SITTER_AWAY:
        return (sitter->flags & SITTER_COMES) && INTS(COLUMN_LAYER)[slot] != NO_LAYER &&
                       plane_distance(at, entries[seat->entry].at) < ENTRY_REACH &&
                       fabs(FLOATS(COLUMN_Z)[slot] - entries[seat->entry].z) < FLOOR_GAP
                   ? SITTER_EDGING_IN
                   : SITTER_AWAY;
    case SITTER_EDGING_IN:
        return leaves ? SITTER_EDGING_OUT
               : plane_distance(at, seat->at + seat->facing * SEAT_STANCE) < STANCE_REACH &&
                       fabs(turn_towards(FLOATS(COLUMN_HEADING)[slot], seat->facing)) < TURNED
                   ? (stands ? SITTER_STANDING : SITTER_LOWERING)
                   : SITTER_EDGING_IN;
    case SITTER_LOWERING:
        return is_done ? SITTER_SEATED : SITTER_LOWERING;
    case SITTER_SEATED:
        return (leaves ? shape.time >= sitter->leaves_at && !(sitter->flags & SITTER_HEMMED)
                       : stands)
                   ? SITTER_RISING
                   : SITTER_SEATED;
    case SITTER_RISING:
        return is_done ? SITTER_STANDING : SITTER_RISING;
    case SITTER_STANDING:
        return leaves ? SITTER_EDGING_OUT : stands ? SITTER_STANDING : SITTER_LOWERING;
    default:
        return sitter->waypoint == 0 && plane_distance(at, entries[seat->entry].at) < EXIT_REACH
                   ? SITTER_AWAY
               : leaves ? SITTER_EDGING_OUT
                        : SITTER_EDGING_IN;
    }
}

static void change_phase(CROWD_PARAMETERS, SEAT_PARAMETERS, size_t slot, global Sitter *sitter,
                         global Journey *journey, int phase)
{
    global const Seat *seat = &seats[sitter->seat];
    if (sitter->phase == SITTER_AWAY) {
        enter_row(CROWD, slot, sitter, journey);
    } else if (phase == SITTER_AWAY) {
        leave_row(CROWD, slot, &entries[seat->entry], journey);
    } else if (phase == SITTER_EDGING_OUT) {
        sitter->waypoint = MAX_OF(sitter->waypoint - 1, 0);
        sitter->at = column_point(CROWD, COLUMN_X, slot);
    } else if (phase != SITTER_EDGING_IN && sitter->phase == SITTER_EDGING_IN) {
        sitter->waypoint = last_waypoint(seats, sitter->seat);
        sitter->velocity = 0.0f;
        sitter->flags &= ~SITTER_SIDLES;
        ROUTE_FLOATS(ROUTE_FACING)[slot] = atan2(seat->facing.y, seat->facing.x);
        FLOATS(COLUMN_Z)[slot] = seat->floor;
    }
    sitter->phase = phase;
    sitter->since = shape.time;
}

/* Where one who is at its seat will be in the next round: between that and its stance. */
INLINE float2 glide(global const Seat *seat, global const Sitter *sitter, float time)
{
    float done = MIN_OF((time - sitter->since) / SIT_SECONDS, 1.0f);
    float risen = sitter->phase == SITTER_LOWERING ? 1 - done
                  : sitter->phase == SITTER_RISING ? done
                                                   : sitter->phase == SITTER_STANDING;
    return seat->at + seat->facing * (SEAT_STANCE * risen * risen * (3 - 2 * risen));
}

/* Runs after the claims. Takes each from phase to phase, and wakes its script for each. It also
 * does the work of the plan phase for those in rows, whose routes are never due. */
KERNEL void keep_seats(CROWD_PARAMETERS, SEAT_PARAMETERS, global Journey *journeys,
                       global Alarm *alarms)
{
    size_t slot = get_global_id(0);
    int status = slot < shape.slots ? INTS(COLUMN_STATUS)[slot] : 0;
    if (status == 0 || ((status & STATUS_SETTLED) && ROUTE_INTS(ROUTE_DUE)[slot] == NEVER_DUE))
        return;
    int id = INTS(COLUMN_ID)[slot];
    global Sitter *sitter = &sitters[id];
    global Journey *journey = &journeys[id];
    /* One whom the host directs has no script to give its seat up. */
    bool is_directed =
        sitter->seat != NO_SEAT && ROUTE_INTS(ROUTE_DUE)[slot] != NEVER_DUE && alarms[id].group < 0;
    if (is_directed) {
        sitter->flags &= ~(SITTER_BELONGS | SITTER_COMES);
        sitter->leaves_at = status & STATUS_IN_ROW ? shape.time : FOR_EVER;
    }
    if (sitter->seat == NO_SEAT || !((status & STATUS_IN_ROW) || (sitter->flags & SITTER_BELONGS)))
        return;
    if ((status & STATUS_IN_ROW) && ROUTE_INTS(ROUTE_DUE)[slot] != NEVER_DUE) {
        sitter->flags = (sitter->flags & ~SITTER_WALKS) |
                        (journey->stop < journey->end_stop ? SITTER_WALKS : 0);
        ROUTE_INTS(ROUTE_ACTION)[slot] = journey->action;
        ROUTE_INTS(ROUTE_DUE)[slot] = NEVER_DUE;
    }
    global const Seat *seat = &seats[sitter->seat];
    bool leaves = (status & STATUS_IN_ROW) && seat->entry != NO_ENTRY &&
                  (sitter->flags & (SITTER_WALKS | SITTER_BELONGS)) != SITTER_BELONGS;
    if (leaves != (sitter->leaves_at < FOR_EVER))
        sitter->leaves_at =
            leaves ? shape.time + MAX_LEAVING_DELAY * random_draw(alarms[id].key, FOR_LEAVING, 0)
                   : FOR_EVER;
    int phase = next_phase(CROWD, seats, entries, sitters, slot, sitter);
    if (phase != sitter->phase) {
        change_phase(CROWD, seats, entries, sitters, slot, sitter, journey, phase);
        alarms[id].time = 0;
    }
    bool settles =
        !leaves && phase == (sitter->flags & SITTER_STANDS ? SITTER_STANDING : SITTER_SEATED);
    bool edges = is_edging(sitter) || (leaves && phase == SITTER_SEATED);
    INTS(COLUMN_STATUS)[slot] &= ~(STATUS_SETTLED | STATUS_EDGING);
    INTS(COLUMN_STATUS)[slot] |= settles ? STATUS_SETTLED : edges ? STATUS_EDGING : 0;
    sitter->lapses_at = settles ? FOR_EVER : shape.time + VACANCY_TIME;
    if (phase == SITTER_AWAY)
        return;
    set_column_point(CROWD, AIM_COLUMN, slot,
                     is_edging(sitter) ? waypoint_of(seats, entries, sitters, sitter).xy
                                       : glide(seat, sitter, shape.time + shape.interval));
    ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] = is_edging(sitter) ? 1 : 0;
}

typedef struct {
    float ahead; /* metres that it may gain on the next in its file */
    float aisle; /* and on those who walk freely */
    int walkers; /* round its entry */
    bool passes, is_passed;
} RowRoom;

/* Two who converge measure who is ahead along one line, so they never wait for each other. */
INLINE void weigh_neighbour(CROWD_PARAMETERS, size_t slot, size_t other, float2 way, float2 facing,
                            float2 entry, private RowRoom *room)
{
    int status = INTS(COLUMN_STATUS)[other];
    float2 offset = column_point(CROWD, COLUMN_X, other) - column_point(CROWD, COLUMN_X, slot);
    float2 theirs = plane_direction(0.0f, column_point(CROWD, COLUMN_PREFERRED_X, other));
    float gap = plane_distance(0.0f, offset) - FLOATS(COLUMN_RADIUS)[slot] -
                FLOATS(COLUMN_RADIUS)[other] - ROW_GAP;
    if (!(status & STATUS_IN_ROW)) {
        if (plane_dot(way, offset) > 0 && fabs(plane_cross(way, offset)) < FILE_WIDTH)
            room->aisle = MIN_OF(room->aisle, gap);
        room->walkers += plane_dot(theirs, theirs) > 0 &&
                         plane_distance(column_point(CROWD, COLUMN_X, other), entry) < AISLE_REACH;
        return;
    }
    float before = plane_dot(facing, offset);
    bool is_abreast = fabs(plane_cross(facing, offset)) < PASSING_SIGHT;
    bool edges = plane_dot(theirs, theirs) > 0;
    bool is_oncoming = plane_dot(way, theirs) < -0.5f;
    room->is_passed |= edges && is_abreast && before > 0 && before < 2 * SEAT_STANCE;
    if ((status & STATUS_SETTLED) || is_oncoming) {
        room->passes |= is_abreast && before > -2 * SEAT_STANCE && before < SEAT_EDGE &&
                        plane_dot(way, offset) > 0;
        return;
    }
    float2 line = plane_direction(0.0f, way + theirs);
    if (plane_dot(line, offset) > ROW_GAP && fabs(plane_cross(line, offset)) < FILE_WIDTH)
        room->ahead = MIN_OF(room->ahead, gap);
}

/* Runs after the plan phase. It changes nothing that it reads of others. */
KERNEL void watch_row(CROWD_PARAMETERS, GRID_PARAMETERS, SEAT_PARAMETERS)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || !(INTS(COLUMN_STATUS)[slot] & STATUS_EDGING))
        return;
    global Sitter *sitter = &sitters[INTS(COLUMN_ID)[slot]];
    float2 at = column_point(CROWD, COLUMN_X, slot);
    float2 way = plane_direction(0.0f, column_point(CROWD, COLUMN_PREFERRED_X, slot));
    global const Seat *seat = seat_at_waypoint(seats, sitter);
    float2 entry = entries[seats[sitter->seat].entry].at;
    RowRoom room = {OUT_OF_SIGHT, OUT_OF_SIGHT, 0, false, false};
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        if (other != slot && fabs(SLOT_HEIGHT(other) - SLOT_HEIGHT(slot)) < FLOOR_GAP &&
            plane_distance(column_point(CROWD, COLUMN_X, other), at) < ROW_SIGHT)
            weigh_neighbour(CROWD, slot, other, way, seat->facing, entry, &room);
    }
    bool has_lane = last_waypoint(seats, sitter->seat) > 1 && sitter->waypoint > 0;
    sitter->flags = (sitter->flags & ~SITTER_HEMMED) | (room.is_passed ? SITTER_HEMMED : 0) |
                    (room.passes && has_lane ? SITTER_SIDLES : 0);
    float in_aisle = room.aisle / ROW_HEADWAY;
    sitter->held_up = in_aisle < PRESSING_SPEED ? sitter->held_up + shape.elapsed : 0;
    if (sitter->held_up > ROW_PATIENCE)
        in_aisle = PRESSING_SPEED;
    if (sitter->phase == SITTER_EDGING_IN)
        in_aisle = MAX_OF(in_aisle, SIDLING_SPEED);
    if (sitter->phase == SITTER_EDGING_OUT && sitter->waypoint == 0 && room.walkers >= FULL_AISLE &&
        plane_distance(at, entry) > ROW_MOUTH)
        in_aisle = 0;
    sitter->pace = MAX_OF(MIN_OF(room.ahead / ROW_HEADWAY, in_aisle), 0.0f);
}

static void edge_along(CROWD_PARAMETERS, SEAT_PARAMETERS, size_t slot, global Sitter *sitter,
                       float step)
{
    float2 at = sitter->at;
    bool goes_in = sitter->phase == SITTER_EDGING_IN;
    int end = goes_in ? last_waypoint(seats, sitter->seat) : 0;
    float reach = sitter->waypoint == 0 ? TURNING_IN : WAYPOINT_REACH;
    if (sitter->waypoint != end &&
        plane_distance(at, waypoint_of(seats, entries, sitters, sitter).xy) < reach)
        sitter->waypoint += goes_in ? 1 : -1;
    float4 aim = waypoint_of(seats, entries, sitters, sitter);
    float distance = plane_distance(at, aim.xy);
    float2 way = plane_direction(at, aim.xy);
    bool arrives = goes_in && sitter->waypoint == end;
    bool sidles = ((sitter->flags & SITTER_SIDLES) && sitter->waypoint > 0) ||
                  (arrives && distance < TURNING_REACH);

    global float *heading = &ROUTE_FLOATS(ROUTE_FACING)[slot];
    float turn = turn_towards(*heading, sidles ? seat_at_waypoint(seats, sitter)->facing : way);
    *heading += MIN_OF(MAX_OF(ROW_GAIN * turn, -ROW_TURN_RATE), ROW_TURN_RATE) * step;
    *heading -= TAU * round(*heading / TAU);

    float speed = sidles || fabs(turn) > 1 ? SIDLING_SPEED : ROW_SPEED;
    speed = MIN_OF(MIN_OF(speed, FLOATS(COLUMN_SPEED)[slot]), sitter->pace);
    speed = arrives ? MIN_OF(speed, ROW_GAIN * distance) : speed;
    float2 change = way * speed - sitter->velocity;
    sitter->velocity +=
        change * MIN_OF(ROW_ACCELERATION * step / (plane_distance(0.0f, change) + 1e-6f), 1.0f);
    sitter->at += sitter->velocity * step;
    /* It is level with a waypoint by the time that it turns to the next. */
    float left = MAX_OF(distance - WAYPOINT_REACH, WAYPOINT_REACH / 2);
    FLOATS(COLUMN_Z)
    [slot] += (aim.z - FLOATS(COLUMN_Z)[slot]) *
              MIN_OF(plane_distance(0.0f, sitter->velocity) * step / left, 1.0f);
}

/* Runs last in each step, and replaces whatever that has done to those in rows. The next round is
 * `ahead` seconds after the start of the step. Steering skips some who are at their seats and not
 * others, so they keep nothing of it. */
KERNEL void move_in_rows(CROWD_PARAMETERS, SEAT_PARAMETERS, float step, float ahead)
{
    TAKE_BLOCK_OR_RETURN(block);
    intn status = BLOCK_INTS(COLUMN_STATUS);
    maskn in_row = (status & STATUS_IN_ROW) != 0;
    if (!any_lane(in_row))
        return;
    vec2n aim = BLOCK_VEC2(AIM_COLUMN);
    vec2n velocity = scale2(sub2(aim, BLOCK_VEC2(COLUMN_BEFORE_X)), 1 / MAX_OF(ahead, step));
    vec2n at = mul_add2(aim, velocity, MIN_OF(step - ahead, 0.0f));
    SET_BLOCK_VEC2(COLUMN_VELOCITY_X, select2(in_row, velocity, BLOCK_VEC2(COLUMN_VELOCITY_X)));
    SET_BLOCK_VEC2(COLUMN_X, select2(in_row, at, BLOCK_VEC2(COLUMN_X)));
    maskn edges = (status & STATUS_EDGING) != 0;
    for (int lane = 0; any_lane(edges) && lane < THR_LANES; lane++) {
        size_t slot = block + lane;
        global Sitter *sitter = &sitters[INTS(COLUMN_ID)[slot]];
        if (!LANE(int, edges, lane) || !is_edging(sitter))
            continue;
        edge_along(CROWD, seats, entries, sitters, slot, sitter, step);
        set_column_point(CROWD, COLUMN_X, slot, sitter->at);
        set_column_point(CROWD, COLUMN_VELOCITY_X, slot, sitter->velocity);
    }
    SET_BLOCK_FLOATS(COLUMN_HEADING, in_row ? BLOCK_FLOATS(COLUMN_ROUTE + ROUTE_FACING)
                                            : BLOCK_FLOATS(COLUMN_HEADING));
    const int steering[] = {COLUMN_AIM_X,   COLUMN_AIM_Y, COLUMN_DETOUR,  COLUMN_IMPATIENCE,
                            COLUMN_RETREAT, COLUMN_CLAIM, COLUMN_GAP_TIME};
#pragma unroll
    for (int i = 0; i < (int)(sizeof steering / sizeof *steering); i++)
        store_ints(INTS(steering[i]) + block, in_row ? (intn)0 : BLOCK_INTS(steering[i]));
}
