/* Going round those who have fallen. Contact and steering know only a standing body's disc, so the
 * rest of a lying one is kept clear of here. It is advice, never a wall: where bodies fill a
 * passage, people step over them. */
#include "kernels/crowd/neighbours.cl"

/* Chosen by eye. */
#define LYING_RADIUS 1.0f /* metres: half a body's length, whichever way it lies */
#define LYING_MARGIN 0.1f /* metres more, as neighbours nudge one inwards */
#define LOOK_AHEAD 2.5f   /* metres */
#define DETOUR_FAN 6      /* directions to each side */
#define DETOUR_TURN 0.22f /* radians between them; the widest still leads on */
#define TURN_COST 0.12f   /* metres of a body that are crossed sooner than turn a radian */
#define SWERVE_COST 0.05f /* likewise for each m/s against the way that it goes already */

INLINE float2 fan_direction(float2 ahead, int index)
{
    float turn = (index - DETOUR_FAN) * DETOUR_TURN;
    return ahead * cos(turn) + plane_left_perp(ahead) * sin(turn);
}

/* Turns each walker's preferred velocity to the direction that best clears them. */
KERNEL void go_round_fallen(CROWD_PARAMETERS, GRID_PARAMETERS)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        (INTS(COLUMN_STATUS)[slot] & (STATUS_RIDING | STATUS_FALLEN | STATUS_IN_ROW)))
        return;
    float2 preferred = (float2)(FLOATS(COLUMN_PREFERRED_X)[slot], FLOATS(COLUMN_PREFERRED_Y)[slot]);
    float speed = plane_distance(0.0f, preferred);
    if (speed == 0)
        return;
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    float2 ahead = preferred / speed;
    float reach = MIN_OF(FLOATS(COLUMN_LEG)[slot], LOOK_AHEAD);
    float clearance = LYING_RADIUS + LYING_MARGIN + FLOATS(COLUMN_RADIUS)[slot];
    float crossed[2 * DETOUR_FAN + 1] = {0};
    Nearby nearby;
    find_nearby_cells(GRID, INTS(COLUMN_CELL)[slot], grid.sight_columns, &nearby);
    FOR_EACH_NEARBY (other, nearby) {
        if (!(INTS(COLUMN_STATUS)[other] & STATUS_FALLEN))
            continue;
        float2 offset = (float2)(FLOATS(COLUMN_X)[other], FLOATS(COLUMN_Y)[other]) - at;
        if (plane_distance(0.0f, offset) > grid.sight + grid.widest_body ||
            fabs(FLOATS(COLUMN_Z)[other] - FLOATS(COLUMN_Z)[slot]) >= FLOOR_GAP)
            continue;
        for (int i = 0; i <= 2 * DETOUR_FAN; i++) {
            float2 way = fan_direction(ahead, i);
            float along = MIN_OF(MAX_OF(plane_dot(offset, way), 0.0f), reach);
            crossed[i] += MAX_OF(clearance - plane_distance(way * along, offset), 0.0f);
        }
    }
    if (crossed[DETOUR_FAN] == 0)
        return;
    float2 velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    float min_cost = FLT_MAX;
    for (int i = 0; i <= 2 * DETOUR_FAN; i++) {
        float2 way = fan_direction(ahead, i);
        float cost = crossed[i] + TURN_COST * DETOUR_TURN * abs(i - DETOUR_FAN) -
                     SWERVE_COST * plane_dot(way, velocity);
        preferred = cost < min_cost ? way * speed : preferred;
        min_cost = MIN_OF(cost, min_cost);
    }
    FLOATS(COLUMN_PREFERRED_X)[slot] = preferred.x;
    FLOATS(COLUMN_PREFERRED_Y)[slot] = preferred.y;
}
