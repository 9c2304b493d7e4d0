/* Choosing between walking and escalators. A route gives the cost to its end from each escalator's
 * exit, and each escalator has a route to its entry, so an agent can weigh them all from anywhere.
 */
#include "kernels/world/rider.h"
#include "kernels/world/wayfinding.cl"

/* Chosen by eye. */
#define CHOICE_INTERVAL 1.5f /* seconds, and up to as many again */
#define LOYALTY 1.5f         /* metres by which another way must be better than the chosen one */
#define LANE_FLOW 0.65f      /* people a second whom one lane takes */
#define QUEUE_DENSITY 3.0f   /* people within a metre of an entry; it grows with the square */
#define WALKER_HASTE 0.65f   /* above which one who has the choice walks up, as a third do */
#define SHORT_QUEUE 4        /* people; in a longer one, all take the nearest lane */

/* The metres that it could walk while it would wait for those who are nearer. */
INLINE float waiting_cost(global const Escalator *escalator, int waiting, float distance,
                          float speed)
{
    float ahead = MIN_OF((float)waiting, QUEUE_DENSITY * distance * distance);
    return MAX_OF(ahead / (LANE_FLOW * escalator->lanes) * speed - distance, 0.0f);
}

static int choose_escalator(ROUTING_PARAMETERS, global const Escalator *escalators,
                            global const int *waiting, int count, global const Rider *rider,
                            int route, Walker walker)
{
    Map map = open_map(ROUTING, route);
    float cheapest;
    search_waypoints(map, walker, &cheapest);
    cheapest -= rider->escalator == NO_ESCALATOR ? LOYALTY : 0;
    int best = NO_ESCALATOR;
    for (int i = 0; i < count; i++) {
        int entry = routes[route].first_entry + i;
        float rest = escalator_cost(&escalators[i], rider->haste) +
                     map.steps[routes[route].node_count + i].distance -
                     (rider->escalator == i ? LOYALTY : 0);
        if (routes[entry].region != map.triangles[walker.triangle].region ||
            plane_distance(walker.at, escalators[i].origin) + rest >= cheapest)
            continue;
        float distance;
        if (search_waypoints(open_map(ROUTING, entry), walker, &distance) == WAYPOINT_UNKNOWN)
            continue;
        float cost =
            distance + waiting_cost(&escalators[i], waiting[i], distance, walker.speed) + rest;
        best = cost < cheapest ? i : best;
        cheapest = MIN_OF(cost, cheapest);
    }
    return best;
}

/* Where on the level steps it means to board. */
INLINE float2 boarding_point(global const Escalator *escalator, global const Rider *rider,
                             int waiting, Walker walker)
{
    int lane = rider->haste > WALKER_HASTE ? escalator->lanes - 1 : 0;
    if (waiting > SHORT_QUEUE)
        lane = nearest_lane(escalator, escalator_place(escalator, walker.at).y);
    return escalator_point(escalator, -ESCALATOR_LANDING / 2,
                           lane_offset(escalator, lane, walker.radius));
}
