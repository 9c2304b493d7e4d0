/* Keeping companions side by side. */
#include "kernels/crowd/state.h"
#include "kernels/world/behaviour.h"
#include "kernels/world/seat.h"

#define COMPANY_RANGE 12.0f /* metres beyond which companions have lost each other */
#define COMPANY_GAP 0.25f   /* between their bodies */
#define COMPANY_GAIN 0.6f   /* of its speed, for each metre that one is out of place */
/* The most by which one speeds up, slows down or moves sideways, as shares of its speed. Chosen by
 * eye. */
#define MAX_CATCHING_UP 0.18f
#define MAX_WAITING 0.55f
#define MAX_CLOSING 0.3f
/* Metres from the end of their leg within which they no longer turn. */
#define COMPANY_PARTING 2.5f

/* In a row of seats, people go in file. */
INLINE bool has_company(int status)
{
    return status != 0 && !(status & STATUS_IN_ROW);
}

KERNEL void publish(CROWD_PARAMETERS, global const BehaviourState *behaviours,
                    global CompanionState *companion_states)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || !has_company(INTS(COLUMN_STATUS)[slot]))
        return;
    int id = INTS(COLUMN_ID)[slot];
    if (behaviours[id].companions > 1)
        companion_states[id] =
            (CompanionState){.at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]),
                             .preferred = (float2)(FLOATS(COLUMN_PREFERRED_X)[slot],
                                                   FLOATS(COLUMN_PREFERRED_Y)[slot]),
                             .round = shape.round + 1,
                             .site = behaviours[id].site,
                             .spot = behaviours[id].spot};
}

/* Biases each companion's preferred velocity towards its place in a line abreast. */
KERNEL void accompany(CROWD_PARAMETERS, global const BehaviourState *behaviours,
                      global const CompanionState *companion_states)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || !has_company(INTS(COLUMN_STATUS)[slot]))
        return;
    int id = INTS(COLUMN_ID)[slot];
    global const BehaviourState *own = &behaviours[id];
    if (own->companions < 2)
        return;
    float2 preferred = companion_states[id].preferred;
    float2 way = plane_direction(0.0f, preferred);
    float2 error = 0.0f; /* along its way, and to its left */
    float spacing = 2 * FLOATS(COLUMN_RADIUS)[slot] + COMPANY_GAP;
    int count = 1;
    float rank = 0; /* its place to the left of the middle of the line */
    for (int other = own->leader; other < own->leader + own->companions; other++) {
        float2 offset = companion_states[other].at - companion_states[id].at;
        if (other == id || companion_states[other].round != (int)shape.round + 1 ||
            plane_dot(way, companion_states[other].preferred) <= 0 ||
            plane_dot(offset, offset) > COMPANY_RANGE * COMPANY_RANGE)
            continue;
        float leftward = plane_cross(way, offset);
        error += (float2)(plane_dot(way, offset), leftward);
        rank += leftward > 0 ? -0.5f : 0.5f;
        count++;
    }
    error = COMPANY_GAIN * (error / count + (float2)(0, rank * spacing));
    float faster = MIN_OF(MAX_OF(error.x, -MAX_WAITING), MAX_CATCHING_UP);
    float leftward = ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] < FLT_MAX &&
                             FLOATS(COLUMN_LEG)[slot] < COMPANY_PARTING
                         ? 0
                         : MIN_OF(MAX_OF(error.y, -MAX_CLOSING), MAX_CLOSING);
    preferred = preferred * (1 + faster) + plane_left_perp(preferred) * leftward;
    FLOATS(COLUMN_PREFERRED_X)[slot] = preferred.x;
    FLOATS(COLUMN_PREFERRED_Y)[slot] = preferred.y;
}
