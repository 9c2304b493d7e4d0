/* Which way round the obstacles an agent goes: the waypoint that it walks towards. */

#include "kernels/world/journey.h"

/* Inlining such a function leaves a hint about aliasing that Oclgrind cannot run. */
#define RETURNS_STRUCT static __attribute__((noinline))

/* One route, with its roadmap. */
typedef struct {
    global const RoadTriangle *triangles;
    global const RoadVertex *vertices;
    global const RoadNode *nodes;
    global const RouteStep *steps;
    global const LayerSegment *entrances;
    int entrance_count;
} Map;

typedef struct {
    float2 at;
    int layer, triangle;
    float radius, speed;
    float2 insets; /* how far from an entrance's left and right ends it likes to enter */
} Walker;

#define ROUTING_PARAMETERS \
    global const Route *routes, global const RoadTriangle *triangles, \
        global const RoadVertex *vertices, global const RoadNode *nodes, \
        global const RouteStep *steps, global const LayerSegment *entrances, float spread
#define ROUTING routes, triangles, vertices, nodes, steps, entrances, spread

RETURNS_STRUCT Map open_map(ROUTING_PARAMETERS, int index)
{
    global const Route *route = &routes[index];
    return (Map){.triangles = triangles + route->first_triangle,
                 .vertices = vertices + route->first_vertex,
                 .nodes = nodes + route->first_node,
                 .steps = steps + route->first_step,
                 .entrances = entrances + route->first_entrance,
                 .entrance_count = route->entrance_count};
}

/* The layer in which it would reach a point in a straight line, or NO_LAYER. */
INLINE int walker_reaches(Map map, Walker walker, float2 point)
{
    return road_reach(map.triangles, walker.triangle, walker.at, point);
}

/* For a point near by, on whichever floor that way leads to. */
INLINE bool walker_sees(Map map, Walker walker, float2 point)
{
    return walker_reaches(map, walker, point) != NO_LAYER;
}

/* Whether a waypoint is in sight, and if so at which point. */
static bool sight_waypoint(Map map, Walker walker, int waypoint, private float2 *point)
{
    if (waypoint >= 0) {
        *point = map.nodes[waypoint].at;
        return walker_reaches(map, walker, *point) ==
               map.triangles[map.nodes[waypoint].triangle].layer;
    }
    ThrSegment entrance = map.entrances[~waypoint].line;
    int layer = map.entrances[~waypoint].layer;
    float2 nearest = plane_nearest(entrance, walker.at, 0);
    bool at_left_end =
        plane_cross(nearest - walker.at, (entrance.from + entrance.to) / 2 - walker.at) < 0;
    *point = plane_nearest(entrance, walker.at, at_left_end ? walker.insets.x : walker.insets.y);
    if (plane_distance(*point, nearest) > 0.01f && walker_reaches(map, walker, *point) == layer)
        return true;
    *point = nearest;
    return walker_reaches(map, walker, nearest) == layer;
}

/* Of all the waypoints in sight, that by which the way is shortest, and its length. */
static int search_waypoints(Map map, Walker walker, private float *distance)
{
    int best = WAYPOINT_UNKNOWN;
    float shortest = FLT_MAX;
    for (int i = 0; i < map.entrance_count; i++) {
        float2 point = plane_nearest(map.entrances[i].line, walker.at, 0);
        float length = plane_distance(walker.at, point);
        if (length < shortest && walker_reaches(map, walker, point) == map.entrances[i].layer) {
            shortest = length;
            best = ~i;
        }
    }
    RoadView view;
    road_view_start(&view, map.triangles, walker.triangle, walker.at);
    do {
        global const RoadTriangle *seen = &map.triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            if (map.steps[node].distance >= shortest || !road_view_holds(&view, map.nodes[node].at))
                continue;
            float length = plane_distance(walker.at, map.nodes[node].at) + map.steps[node].distance;
            best = length < shortest ? node : best;
            shortest = MIN_OF(length, shortest);
        }
    } while (road_view_next(&view, map.triangles));
    *distance = shortest;
    return best;
}

/* Where the route goes after a node. */
INLINE float2 point_after(Map map, int node)
{
    int next = map.steps[node].next;
    return next >= 0 ? map.nodes[next].at
                     : plane_nearest(map.entrances[~next].line, map.nodes[node].at, 0);
}

/* Whether the way by a node bends round its corner, as a shortest way does. */
INLINE bool is_taut(Map map, float2 from, int node)
{
    global const RoadVertex *corner = &map.vertices[map.nodes[node].vertex];
    float2 arriving = map.nodes[node].at - from;
    float2 leaving = point_after(map, node) - map.nodes[node].at;
    float2 inward = plane_left_perp(corner->faces[1] - corner->faces[0]);
    return plane_cross(arriving, leaving) * plane_cross(arriving, inward) > 0;
}

#define MAX_SKIPS 3

/* Moves on from `waypoint` as far as can be seen, or finds another if it no longer serves. */
static int update_waypoint(Map map, Walker walker, int waypoint, private float2 *point)
{
    bool in_sight = false;
    for (int i = 0; i < MAX_SKIPS && waypoint >= 0; i++) {
        float2 further;
        if (!sight_waypoint(map, walker, map.steps[waypoint].next, &further))
            break;
        waypoint = map.steps[waypoint].next;
        *point = further;
        in_sight = true;
    }
    if (!in_sight && waypoint > WAYPOINT_GOAL)
        in_sight = sight_waypoint(map, walker, waypoint, point);
    if (in_sight && (waypoint < 0 || is_taut(map, walker.at, waypoint)))
        return waypoint;
    float distance;
    waypoint = search_waypoints(map, walker, &distance);
    if (waypoint != WAYPOINT_UNKNOWN)
        sight_waypoint(map, walker, waypoint, point);
    return waypoint;
}
