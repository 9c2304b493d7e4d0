/* Riding an escalator. From just before its level steps to their far end, an agent is not steered:
 * it keeps to a lane, and stands in the middle of a step or walks on behind the next. People stand
 * on the right and walk on the left. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/world/rider.h"

/* Those who stand leave a step free, which gives Fruin's 4,000 an hour on a metre's width. */
#define STANDING_SPACING (2 * ESCALATOR_TREAD)
#define WALKING_SPACING 1.0f /* metres */
#define PASSING_GAP 0.08f    /* metres between bodies in different lanes */
/* Shares of its own speed at which it walks over the steps. Chosen by eye, as is the rest. */
#define WALKING_UP 0.3f
#define WALKING_DOWN 0.37f
#define WALKING_LEVEL 0.8f
#define STEPPING_SPEED 0.55f   /* m/s over the steps, in getting on and off */
#define BOARDING_REACH 0.4f    /* metres before the level steps */
#define BOARDING_SLACK 0.12f   /* metres to the side */
#define BOARDING_STRIDE 0.25f  /* metres of the steps that it walks over at least */
#define CARRIED_FROM (-0.35f)  /* the x from which it can no longer hang back */
#define RIDE_GAIN 3.0f         /* 1/s, at which it closes on its lane, its step or the next rider */
#define RIDE_ACCELERATION 2.2f /* m/s2 */
#define SIDEWAYS_SPEED 0.45f

INLINE float limited(float value, float low, float high)
{
    return MIN_OF(MAX_OF(value, low), high);
}

INLINE void try_boarding(CROWD_PARAMETERS, global const Escalator *escalator, global Rider *rider,
                         size_t slot)
{
    float2 place =
        escalator_place(escalator, (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]));
    if (place.x < -ESCALATOR_LANDING - BOARDING_REACH || place.x > 0 ||
        fabs(place.y) > escalator->width / 2 - FLOATS(COLUMN_RADIUS)[slot] + BOARDING_SLACK ||
        fabs(FLOATS(COLUMN_Z)[slot] - escalator->base) > FLOOR_GAP)
        return;
    float2 velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    rider->lane = nearest_lane(escalator, place.y);
    rider->step =
        ESCALATOR_TREAD *
        ceil((place.x + BOARDING_STRIDE - escalator->speed * shape.time) / ESCALATOR_TREAD);
    rider->speed = MAX_OF(plane_dot(velocity, escalator->axis), 0.0f);
    rider->heading = FLOATS(COLUMN_HEADING)[slot];
    INTS(COLUMN_STATUS)[slot] |= STATUS_RIDING;
    INTS(COLUMN_LAYER)[slot] = NO_LAYER;
    ROUTE_INTS(ROUTE_DUE)[slot] = 0;
}

/* Sets a rider's height, or lets it off at the end. */
INLINE void follow_steps(CROWD_PARAMETERS, global const Escalator *escalator, global Rider *rider,
                         size_t slot)
{
    float x =
        escalator_place(escalator, (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot])).x;
    FLOATS(COLUMN_Z)[slot] = escalator_height(escalator, x);
    if (x < escalator->length + ESCALATOR_LANDING)
        return;
    rider->escalator = NO_ESCALATOR;
    INTS(COLUMN_STATUS)[slot] &= ~STATUS_RIDING;
    INTS(COLUMN_LAYER)[slot] = 0;
    FLOATS(COLUMN_LEVEL_RUN)[slot] = 0;
    ROUTE_INTS(ROUTE_DUE)[slot] = 0;
}

typedef struct {
    float ahead;       /* metres that it may gain on whoever is next */
    float left, right; /* and move sideways */
} Room;

INLINE void find_room(CROWD_PARAMETERS, GRID_PARAMETERS, global const Escalator *escalator,
                      size_t slot, float lane, float spacing, private Room *room)
{
    float2 place = escalator_place(
        escalator, (float2)(FLOATS(COLUMN_BEFORE_X)[slot], FLOATS(COLUMN_BEFORE_Y)[slot]));
    room->ahead = room->left = room->right = OUT_OF_SIGHT;
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        float2 theirs = escalator_place(
            escalator, (float2)(FLOATS(COLUMN_BEFORE_X)[other], FLOATS(COLUMN_BEFORE_Y)[other]));
        float2 offset = theirs - place;
        bool rides = INTS(COLUMN_STATUS)[other] & STATUS_RIDING;
        float touch = FLOATS(COLUMN_RADIUS)[slot] + FLOATS(COLUMN_RADIUS)[other];
        if (other == slot || fabs(offset.x) > touch + grid.sight ||
            (!rides && theirs.x < escalator->length) ||
            fabs(SLOT_HEIGHT(other) - SLOT_HEIGHT(slot)) >= FLOOR_GAP)
            continue;
        if (offset.x > 0 && rides &&
            fabs(theirs.y - lane) < escalator->width / escalator->lanes / 2)
            room->ahead = MIN_OF(room->ahead, offset.x - spacing);
        if (offset.x > 0 && fabs(offset.y) < touch)
            room->ahead = MIN_OF(room->ahead, offset.x - sqrt(touch * touch - offset.y * offset.y) -
                                                  PASSING_GAP);
        if (fabs(offset.x) >= touch)
            continue;
        float aside = MAX_OF(fabs(offset.y) - sqrt(touch * touch - offset.x * offset.x), 0.0f);
        room->left = offset.y > 0 ? MIN_OF(room->left, aside) : room->left;
        room->right = offset.y < 0 ? MIN_OF(room->right, aside) : room->right;
    }
}

/* Its speed over the steps. Once it is carried, one who stands keeps to its step. */
INLINE float own_speed(global const Escalator *escalator, global Rider *rider, bool walks, float x,
                       float time, float speed, float room)
{
    float slope = escalator->rise / escalator->length;
    float share = slope > 0.2f ? WALKING_UP : slope < -0.2f ? WALKING_DOWN : WALKING_LEVEL;
    float lowest =
        -escalator->speed * limited((CARRIED_FROM - x) / (CARRIED_FROM + ESCALATOR_LANDING), 0, 1);
    if (x < 0 || x > escalator->length)
        speed = MAX_OF(share * speed, STEPPING_SPEED);
    else
        speed *= share;
    if (walks || x > escalator->length - ESCALATOR_TREAD / 2)
        return limited(RIDE_GAIN * room, lowest, speed);
    float place = x - escalator->speed * time;
    float step = floor(MIN_OF(place + room, rider->step) / ESCALATOR_TREAD + 0.25f);
    if (x > CARRIED_FROM) {
        step = MAX_OF(step, ceil(place / ESCALATOR_TREAD - 0.2f));
        rider->step = step * ESCALATOR_TREAD;
    }
    float lack = step * ESCALATOR_TREAD - place;
    return limited(RIDE_GAIN * lack, MIN_OF(lowest, -0.1f), STEPPING_SPEED);
}

/* Replaces the step that `move` has just given to each rider. */
KERNEL void ride(CROWD_PARAMETERS, GRID_PARAMETERS, RIDE_PARAMETERS, float step)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || !(INTS(COLUMN_STATUS)[slot] & STATUS_RIDING))
        return;
    global Rider *rider = &riders[INTS(COLUMN_ID)[slot]];
    global const Escalator *escalator = &escalators[rider->escalator];
    float2 from = (float2)(FLOATS(COLUMN_BEFORE_X)[slot], FLOATS(COLUMN_BEFORE_Y)[slot]);
    float2 place = escalator_place(escalator, from);
    float lane = lane_offset(escalator, rider->lane, FLOATS(COLUMN_RADIUS)[slot]);
    bool walks = escalator->lanes > 1 && rider->lane == escalator->lanes - 1;
    Room room;
    find_room(CROWD, GRID, escalator, slot, lane, walks ? WALKING_SPACING : STANDING_SPACING,
              &room);

    float wanted = escalator->speed + own_speed(escalator, rider, walks, place.x, shape.time,
                                                FLOATS(COLUMN_SPEED)[slot], room.ahead);
    rider->speed += limited(MAX_OF(wanted, 0.0f) - rider->speed, -RIDE_ACCELERATION * step,
                            RIDE_ACCELERATION * step);
    float sideways = limited(RIDE_GAIN * limited(lane - place.y, -room.right, room.left),
                             -SIDEWAYS_SPEED, SIDEWAYS_SPEED);
    float2 velocity = escalator->axis * rider->speed + plane_left_perp(escalator->axis) * sideways;
    float turn = atan2(escalator->axis.y, escalator->axis.x) - rider->heading;
    rider->heading += (turn - TAU * round(turn / TAU)) * RIDE_GAIN * step;
    rider->heading -= TAU * round(rider->heading / TAU);

    FLOATS(COLUMN_X)[slot] = from.x + velocity.x * step;
    FLOATS(COLUMN_Y)[slot] = from.y + velocity.y * step;
    FLOATS(COLUMN_VELOCITY_X)[slot] = velocity.x;
    FLOATS(COLUMN_VELOCITY_Y)[slot] = velocity.y;
    FLOATS(COLUMN_HEADING)[slot] = rider->heading;
    FLOATS(COLUMN_IMPATIENCE)[slot] = 0;
}
