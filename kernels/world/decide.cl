/* The decide phase: whether an agent has reached its stop, and what it does then. */

#include "kernels/common/lanes.cl"
#include "kernels/crowd/state.h"
#include "kernels/world/paths.cl"

#define AT_SPOT 0.12f      /* metres from its spot at which one who stays comes to rest */
#define PROGRESS 0.1f      /* metres nearer that count as progress */
#define PATIENCE 5.0f      /* seconds without progress before it settles where it is */
#define SETTLING_TIME 1.0f /* the same once it has arrived */

INLINE maskn lanes_due(CROWD_PARAMETERS, size_t block)
{
    return (load_ints(INTS(COLUMN_STATUS) + block) != 0) &
           (load_ints(ROUTE_INTS(ROUTE_DUE) + block) <= (int)shape.round);
}

INLINE bool is_within(global const Stop *stop, global const LayerSegment *edges, float2 at,
                      int layer)
{
    return layer_encloses(edges + stop->first, stop->count, at, layer);
}

INLINE bool has_reached(JOURNEY_PARAMETERS, global const Journey *journey, float2 at, int layer)
{
    global const Stop *stop = &stops[journey->stop];
    if (journey->flags & JOURNEY_TO_ESCALATOR)
        return stop->kind == STOP_AREA && is_within(stop, edges, at, layer);
    if (stop->kind == STOP_PATH)
        return stop->count > 0 && is_on_floor_of_path(samples, journey, layer) &&
               journey->path_sample >= stop->first + stop->count - 1 &&
               distance_off(&samples[journey->path_sample], at) < POINT_REACH;
    if (stop->kind == STOP_AREA) {
        /* A thin area, or the tip of one, can be stepped over. */
        bool passed = journey->waypoint < 0 && journey->waypoint > WAYPOINT_GOAL &&
                      plane_distance(at, journey->entrance) < POINT_REACH &&
                      plane_dot(journey->entrance - at, journey->way) <= 0;
        return passed || is_within(stop, edges, at, layer);
    }
    float apart = plane_distance(at, stop->point);
    return journey->waypoint == WAYPOINT_GOAL && apart < POINT_REACH &&
           (stop->count == 0 || apart < 2 * AT_SPOT || is_within(stop, edges, at, layer));
}

/* True if an agent that is to stay at a point has reached it, or can get no nearer. */
INLINE bool has_settled(JOURNEY_PARAMETERS, global Journey *journey, float2 at, int layer,
                        bool arrived, float time)
{
    global const Stop *stop = &stops[journey->stop];
    float apart = plane_distance(at, stop->point);
    if (journey->waypoint != WAYPOINT_GOAL || (journey->flags & JOURNEY_TO_ESCALATOR) ||
        apart < journey->nearest - PROGRESS) {
        journey->nearest = apart;
        journey->nearest_at = time;
    }
    if (arrived && apart < AT_SPOT)
        return true;
    return time - journey->nearest_at > (arrived ? SETTLING_TIME : PATIENCE) &&
           (apart < stop->slack || is_within(stop, edges, at, layer));
}

/* Those who have gathered at a point face it, unless they have something else to face. */
INLINE void face_gathering(global Journey *journey, global const Stop *stop)
{
    if ((journey->flags & JOURNEY_HAS_GAZE) || plane_dot(stop->to_focus, stop->to_focus) == 0)
        return;
    journey->gaze = stop->point + stop->to_focus;
    journey->flags |= JOURNEY_HAS_GAZE;
}

static void decide_one(CROWD_PARAMETERS, JOURNEY_PARAMETERS, global int *counters, size_t slot)
{
    global Journey *journey = &journeys[INTS(COLUMN_ID)[slot]];
    int layer = INTS(COLUMN_LAYER)[slot];
    if (journey->stop == journey->end_stop || layer == NO_LAYER)
        return;
    float2 at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    bool is_dismissed = journey->flags & JOURNEY_DISMISSED;
    journey->flags &= ~JOURNEY_DISMISSED;
    bool reached = is_dismissed || has_reached(JOURNEYS, journey, at, layer);
    if (journey->stop + 1 < journey->end_stop) {
        if (reached)
            begin_stop(journey, stops, journey->stop + 1);
        return;
    }

    if (journey->flags & JOURNEY_IN_RANK)
        return;
    global int *status = &INTS(COLUMN_STATUS)[slot];
    bool stays = journey->flags & JOURNEY_STAYS;
    journey->flags |= reached ? JOURNEY_REACHED : 0;
    bool over = stays && !is_dismissed && stops[journey->stop].kind == STOP_POINT
                    ? has_settled(JOURNEYS, journey, at, layer, journey->flags & JOURNEY_REACHED,
                                  shape.time)
                    : reached;
    if ((reached || over) && !(journey->flags & JOURNEY_UNCOUNTED)) {
        if (!(*status & STATUS_ARRIVED))
            atomic_inc(&counters[COUNTER_ARRIVED]);
        *status = stays ? *status | STATUS_ARRIVED : 0;
    }
    if (over) {
        face_gathering(journey, &stops[journey->stop]);
        journey->stop = journey->end_stop;
    }
}

KERNEL void decide(CROWD_PARAMETERS, JOURNEY_PARAMETERS, global int *counters)
{
    size_t block = get_global_id(0) * THR_LANES;
    if (block >= shape.slots)
        return;
    maskn due = lanes_due(CROWD, block);
    if (!any_lane(due))
        return;
    for (int lane = 0; lane < THR_LANES; lane++) {
        if (LANE(int, due, lane))
            decide_one(CROWD, JOURNEYS, counters, block + lane);
    }
}

/* Schedules a route update for agents whose journeys the host has replaced. */
KERNEL void wake(CROWD_PARAMETERS, global Journey *journeys)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    global Journey *journey = &journeys[INTS(COLUMN_ID)[slot]];
    if (!(journey->flags & JOURNEY_NEW_GOAL))
        return;
    journey->flags &= ~JOURNEY_NEW_GOAL;
    INTS(COLUMN_STATUS)[slot] &= ~(STATUS_ARRIVED | STATUS_FALLEN);
    ROUTE_INTS(ROUTE_DUE)[slot] = 0;
}
