/* The plan phase: the velocity that each agent would take if it were alone. An agent updates its
 * route only when that is due, and in between walks at the point that it chose. */

#include "kernels/world/decide.cl"
#include "kernels/world/descent.cl"
#include "kernels/world/funnel.cl"
#include "kernels/world/marks.cl"
#include "kernels/world/rides.cl"

/* Where there are corners, the next update is after a stride, or after a share of a long leg. */
#define LOOK_STRIDE 1.1f /* metres */
#define LOOK_SHARE 0.35f
#define LONGEST_WAIT 2.5f  /* seconds */
#define FIELD_WAIT 0.3f    /* seconds, where a field or a side to keep to leads it */
#define KEPT_PLACE 0.62f   /* the least share of the way across to that side */
#define KEEP_UNTIL 4.0f    /* metres from a goal that is in sight */
#define SHORTEST_AIM 2.0f  /* metres, for a point that is only a direction */
#define STOPPING_GAIN 1.6f /* 1/s; see ROUTE_APPROACH_GAIN */
#define PASSING_GAIN 8.0f  /* low enough that no point is skipped between two rounds */
#define MIN_PACE 0.45f     /* of its speed, that it may gain before its next update */
#define HURRY 1.5f         /* nobody moves faster than this times its speed, even when pushed */

typedef struct {
    float2 aim;
    float approach_gain;
    float wait; /* seconds until the next update */
} Course;

RETURNS_STRUCT Course course_along(global Journey *journey, Map map, Walker walker, Legs legs)
{
    float2 offsets = (float2)(journey->offset_left, journey->offset_right);
    Tangent tangent = follow_legs(map, walker, offsets, legs);
    bool rounding = tangent.disc > 0 && tangent.reach < MIN_OF(tangent.room, WIDEST_PASSAGE / 2);
    journey->flags = (journey->flags & ~JOURNEY_ROUNDING) | (rounding ? JOURNEY_ROUNDING : 0);
    journey->way = tangent.way;
    /* On its disc it goes only a few degrees round. */
    float ahead = 0.5f * tangent.reach + 0.25f * tangent.disc;
    ahead = MIN_OF(ahead, MAX_OF(LOOK_STRIDE, LOOK_SHARE * tangent.reach));
    return (Course){walker.at + tangent.way * MAX_OF(tangent.reach, SHORTEST_AIM), FLT_MAX,
                    MIN_OF(ahead / walker.speed, LONGEST_WAIT)};
}

/* Towards the journey's waypoint, which is in sight at `point`. */
RETURNS_STRUCT Course course_past_corners(global Journey *journey, Map map, Walker walker,
                                          float2 point)
{
    return course_along(journey, map, walker, legs_from(map, walker, journey->waypoint, point));
}

/* By the route, while the agent's own point, if it has one, is out of sight. */
RETURNS_STRUCT Course course_by_route(global Journey *journey, Map map, Walker walker)
{
    float2 point = walker.at;
    journey->waypoint = update_waypoint(map, walker, journey->waypoint, &point);
    journey->entrance = point;
    /* Only one who has been forced into a wall sees nothing. It carries on until it is out. */
    if (journey->waypoint == WAYPOINT_UNKNOWN)
        return (Course){walker.at + journey->way * SHORTEST_AIM, FLT_MAX, 0};
    return course_past_corners(journey, map, walker, point);
}

/* Whether its route is so much longer than the straight line that the goal cannot be in sight. */
INLINE bool is_far_round(Map map, Walker walker, int waypoint, float2 goal)
{
    return waypoint >= 0 &&
           map.steps[waypoint].distance - plane_distance(walker.at, map.nodes[waypoint].at) >
               plane_distance(walker.at, goal) + plane_distance(goal, map.entrances->line.from);
}

RETURNS_STRUCT Course course_to_point(global Journey *journey, Map map, Walker walker, float2 goal,
                                      int layer, bool has_corners)
{
    if (has_corners && (is_far_round(map, walker, journey->waypoint, goal) ||
                        walker_reaches(map, walker, goal) != layer))
        return course_by_route(journey, map, walker);
    journey->waypoint = WAYPOINT_GOAL;
    float apart = plane_distance(walker.at, goal);
    bool stops_there = (journey->flags & (JOURNEY_STAYS | JOURNEY_TO_ESCALATOR)) == JOURNEY_STAYS &&
                       journey->stop + 1 == journey->end_stop;
    Course course = {goal, stops_there ? STOPPING_GAIN : PASSING_GAIN,
                     (apart - POINT_REACH) / (HURRY * walker.speed)};
    if (!has_corners || apart < walker.radius) {
        journey->way = plane_direction(walker.at, goal);
        return course;
    }
    Course bent = course_past_corners(journey, map, walker, goal);
    float straightness = plane_dot(journey->way, goal - walker.at) / apart;
    course.aim = straightness > 0.999999f ? goal : bent.aim;
    course.wait = MIN_OF(course.wait, bent.wait);
    return course;
}

RETURNS_STRUCT Course course_on_path(ROUTING_PARAMETERS, global Journey *journey,
                                     global const PathSample *samples, Walker walker)
{
    int lead = lead_at(walker.speed);
    int point = journey->path_sample;
    Map map = open_map(ROUTING, samples[point].route);
    int nearest = nearest_ahead(samples, point, lead, walker.at);
    bool on_path = distance_off(&samples[nearest], walker.at) < PATH_NEAR &&
                   walker_reaches(map, walker, samples[nearest].at) == samples[nearest].layer;
    if (on_path) {
        journey->path_sample = nearest;
        journey->lane = yielded_lane(&samples[nearest], journey->lane, walker.at);
    }

    global const PathSample *ahead = &samples[point_ahead(samples, journey->path_sample, lead)];
    if (ahead->route != samples[point_ahead(samples, point, lead)].route)
        journey->waypoint = WAYPOINT_UNKNOWN;
    map = open_map(ROUTING, ahead->route);
    float2 goal = lane_point(ahead, journey->lane);
    if (on_path)
        goal += way_back(&samples[nearest], walker.at);
    bool in_sight = walker_reaches(map, walker, goal) == ahead->layer;
    if (!in_sight) {
        goal = ahead->at;
        in_sight = walker_reaches(map, walker, goal) == ahead->layer;
    }
    if (in_sight)
        journey->waypoint = WAYPOINT_GOAL;
    Course course = in_sight ? course_past_corners(journey, map, walker, goal)
                             : course_by_route(journey, map, walker);
    /* The point moves on, so a longer wait would show as a kink. */
    course.wait = on_path ? 0 : course.wait;
    return course;
}

/* Replaces the course by that down the stop's field, and says whether there is one. */
static bool follow_field(FIELD_PARAMETERS, global Journey *journey, int field, Map map,
                         Walker walker, private Course *course)
{
    float2 point = walker.at;
    int descent = descend(FIELDS, field, map, walker, &point);
    journey->flags |= descent == DESCENT_OVER ? JOURNEY_PAST_FIELD : 0;
    if (descent != DESCENT_FOUND)
        return false;
    journey->waypoint = WAYPOINT_UNKNOWN;
    *course = course_along(journey, map, walker, (Legs){{point, point, point}, 1, false});
    course->wait = MIN_OF(course->wait, FIELD_WAIT);
    return true;
}

/* The length of the way by the roadmap, once the journey's waypoint is up to date. */
INLINE float length_by_route(global const Journey *journey, float2 goal, Map map, Walker walker)
{
    int waypoint = journey->waypoint;
    if (waypoint >= 0)
        return plane_distance(walker.at, map.nodes[waypoint].at) + map.steps[waypoint].distance;
    return plane_distance(walker.at, waypoint == WAYPOINT_GOAL ? goal : journey->entrance);
}

RETURNS_STRUCT Course course_to_stop(FIELD_PARAMETERS, global Journey *journey,
                                     private const Stop *stop, Map map, Walker walker,
                                     bool has_corners)
{
    int field = stop->field - 1;
    bool has_field = field >= 0 && !(journey->flags & JOURNEY_PAST_FIELD);
    bool is_for_jams = field >= 0 && fields[field].to_bare > 0;
    Course course;
    if (has_field && !is_for_jams && follow_field(FIELDS, journey, field, map, walker, &course))
        return course;
    course = stop->kind == STOP_POINT
                 ? course_to_point(journey, map, walker, stop->point, stop->layer, has_corners)
                 : course_by_route(journey, map, walker);
    if (field >= 0 && !is_for_jams)
        course.wait = MIN_OF(course.wait, FIELD_WAIT);
    if (has_field && is_for_jams) {
        float bare =
            length_past_jam(FIELDS, fields[field], map, walker, journey->flags & JOURNEY_ROUND_JAM);
        float shortest = length_by_route(journey, stop->point, map, walker);
        if (bare > 0 && bare < shortest * BARE_SHARE + BARE_SLACK &&
            shortest < 2 * (bare + BARE_SLACK) &&
            follow_field(FIELDS, journey, field, map, walker, &course))
            journey->flags |= JOURNEY_ROUND_JAM;
    }
    return course;
}

static void keep_to_side(FIELD_PARAMETERS, global Journey *journey, Map map, Walker walker,
                         private Course *course)
{
    course->wait = MIN_OF(course->wait, KEEP_STEP / walker.speed);
    if (journey->waypoint == WAYPOINT_GOAL && plane_distance(walker.at, course->aim) < KEEP_UNTIL &&
        course->approach_gain < FLT_MAX)
        return;
    float2 way = journey->way;
    float side = keep_side(FIELDS, map, walker, &way);
    if (side == 0)
        return;
    course->aim = walker.at + way * MAX_OF(plane_distance(walker.at, course->aim), SHORTEST_AIM);
    course->wait = MIN_OF(course->wait, FIELD_WAIT);
    journey->place =
        side > 0 ? MAX_OF(journey->place, KEPT_PLACE) : MIN_OF(journey->place, 1 - KEPT_PLACE);
}

/* The route that it is following, were it not for escalators. */
INLINE int own_route(JOURNEY_PARAMETERS, global const Journey *journey, float speed)
{
    global const Stop *stop = &stops[journey->stop];
    return stop->kind == STOP_PATH
               ? samples[point_ahead(samples, journey->path_sample, lead_at(speed))].route
               : stop->route;
}

/* Chooses anew if that is due. If the way is by an escalator, `stop` becomes its entry. */
static void heed_escalators(ROUTING_PARAMETERS, RIDE_PARAMETERS, global const Stop *stops,
                            global Journey *journey, global Rider *rider, int route, Walker walker,
                            CrowdShape shape, private Stop *stop)
{
    bool follows_path = stop->kind == STOP_PATH && journey->waypoint == WAYPOINT_GOAL &&
                        rider->escalator == NO_ESCALATOR;
    if (rider->lane != NO_LANE || !(journey->flags & JOURNEY_HAS_CHOSEN) ||
        shape.time >= rider->chooses_at ||
        (stop->kind == STOP_PATH && journey->waypoint == WAYPOINT_UNKNOWN)) {
        int chosen = follows_path
                         ? NO_ESCALATOR
                         : choose_escalator(ROUTING, escalators, OLD_TRAFFIC,
                                            traffic_shape.escalator_count, rider, route, walker);
        if (chosen != rider->escalator || rider->lane != NO_LANE) {
            journey->waypoint = WAYPOINT_UNKNOWN;
            journey->flags &= ~JOURNEY_PAST_FIELD;
        }
        journey->flags = (journey->flags & ~JOURNEY_TO_ESCALATOR) | JOURNEY_HAS_CHOSEN |
                         (chosen == NO_ESCALATOR ? 0 : JOURNEY_TO_ESCALATOR);
        rider->escalator = chosen;
        rider->lane = NO_LANE;
        rider->chooses_at = shape.time + CHOICE_INTERVAL * (1 + rider->haste);
    }
    if (rider->escalator == NO_ESCALATOR)
        return;
    stop->kind = STOP_POINT;
    stop->route = routes[route].first_entry + rider->escalator;
    stop->point =
        boarding_point(&escalators[rider->escalator], rider, OLD_TRAFFIC[rider->escalator], walker);
    stop->layer = entrances[routes[stop->route].first_entrance].layer;
    stop->field = stop->field > 0 && rider->entry_stops >= 0
                      ? stops[rider->entry_stops + rider->escalator].field
                      : 0;
}

RETURNS_STRUCT Course choose_course(ROUTING_PARAMETERS, JOURNEY_PARAMETERS, FIELD_PARAMETERS,
                                    RIDE_PARAMETERS, int id, Walker walker, CrowdShape shape)
{
    global Journey *journey = &journeys[id];
    Stop stop = stops[journey->stop];
    int route = own_route(JOURNEYS, journey, walker.speed);
    bool has_corners = routes[route].node_count > 0;
    if (has_corners || stop.kind != STOP_POINT || stop.field > 0 || keep_raster.columns > 0)
        walker.triangle = journey->triangle = road_locate_on(
            triangles + routes[route].first_triangle, walker.triangle, walker.at, walker.layer);
    if (traffic_shape.escalator_count > 0)
        heed_escalators(ROUTING, RIDES, stops, journey, &riders[id], route, walker, shape, &stop);
    if (stop.kind == STOP_PATH) {
        journey->offset_left = journey->offset_right = 0;
        return course_on_path(ROUTING, journey, samples, walker);
    }
    Map map = open_map(ROUTING, stop.route);
    bool has_way = plane_dot(journey->way, journey->way) > 0;
    if (has_corners && has_way && spread > 0)
        keep_lane(journey, map, walker, spread, shape.time);
    Course course = course_to_stop(FIELDS, journey, &stop, map, walker, has_corners);
    if (keep_raster.columns > 0)
        keep_to_side(FIELDS, journey, map, walker, &course);
    /* Its place in the passage is measured across its way, which it has only now found. */
    if (has_corners && !has_way) {
        journey->flags &= ~JOURNEY_ROUNDING;
        course.wait = 0;
    }
    return course;
}

INLINE void stand(CROWD_PARAMETERS, global const Journey *journey, size_t slot)
{
    float2 gaze = journey->gaze - (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] = 0;
    ROUTE_FLOATS(ROUTE_FACING)
    [slot] = journey->flags & JOURNEY_HAS_GAZE ? atan2(gaze.y, gaze.x) : NO_FACING;
    ROUTE_INTS(ROUTE_ACTION)[slot] = journey->action;
    ROUTE_INTS(ROUTE_DUE)[slot] = NEVER_DUE;
}

/* The way that others see a rider go; kernels/crowd/ride.cl moves it. */
INLINE void plan_ride(CROWD_PARAMETERS, global const Escalator *escalator, size_t slot)
{
    float2 aim = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]) +
                 escalator->axis * (escalator->length + SHORTEST_AIM + 2 * ESCALATOR_LANDING);
    ROUTE_FLOATS(ROUTE_AIM_X)[slot] = aim.x;
    ROUTE_FLOATS(ROUTE_AIM_Y)[slot] = aim.y;
    ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] = FLT_MAX;
    ROUTE_INTS(ROUTE_DUE)[slot] = NEVER_DUE;
}

static void plan_one(CROWD_PARAMETERS, JOURNEY_PARAMETERS, ROUTING_PARAMETERS, MARK_PARAMETERS,
                     FIELD_PARAMETERS, RIDE_PARAMETERS, size_t slot)
{
    int id = INTS(COLUMN_ID)[slot];
    global Journey *journey = &journeys[id];
    if (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING) {
        plan_ride(CROWD, &escalators[riders[id].escalator], slot);
        return;
    }
    if (journey->stop == journey->end_stop) {
        if (traffic_shape.escalator_count > 0)
            riders[id].escalator = NO_ESCALATOR;
        stand(CROWD, journey, slot);
        return;
    }
    float radius = FLOATS(COLUMN_RADIUS)[slot];
    Walker walker = {.at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]),
                     .layer = INTS(COLUMN_LAYER)[slot],
                     .triangle = journey->triangle,
                     .radius = radius,
                     .speed = journey->speed,
                     .insets = radius + spread * (float2)(journey->place, 1 - journey->place)};
    Course course = choose_course(ROUTING, JOURNEYS, FIELDS, RIDES, id, walker, shape);
    journey->line = plane_cross(journey->way, walker.at);
    Pace pace = {journey->speed, journey->action};
    global const PathSample *point = &samples[journey->path_sample];
    if (stops[journey->stop].kind == STOP_PATH && distance_off(point, walker.at) < PATH_NEAR &&
        is_on_floor_of_path(samples, journey, walker.layer))
        obey_marks(MARKS, journey, point, walker.at, shape, &pace);
    FLOATS(COLUMN_SPEED)[slot] = pace.speed > 0 ? pace.speed : journey->speed;
    ROUTE_INTS(ROUTE_ACTION)[slot] = pace.action;
    ROUTE_FLOATS(ROUTE_FACING)[slot] = NO_FACING;
    /* One who is held up needs longer to get as far. */
    float2 velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    float progress = sqrt(plane_dot(velocity, velocity)) / walker.speed + MIN_PACE;
    bool is_new = INTS(COLUMN_STATUS)[slot] & STATUS_NEW;
    float rounds =
        course.wait /
        (shape.interval * (is_new || course.approach_gain < FLT_MAX ? 1 : MIN_OF(progress, 1.0f)));
    /* It may have started in its area, which the decide phase has yet to see. */
    rounds =
        is_new && stops[journey->stop].kind == STOP_AREA ? 1 : MIN_OF(MAX_OF(rounds, 1.0f), 1e6f);
    ROUTE_FLOATS(ROUTE_AIM_X)[slot] = course.aim.x;
    ROUTE_FLOATS(ROUTE_AIM_Y)[slot] = course.aim.y;
    ROUTE_FLOATS(ROUTE_APPROACH_GAIN)[slot] = pace.speed > 0 ? course.approach_gain : 0;
    ROUTE_INTS(ROUTE_DUE)[slot] = shape.round + (int)rounds;
}

/* Each table's index comes from the one before, and every access misses the cache. Prefetching all
 * lanes' rows of a table at once costs a CPU one wait for each table instead of one for each row.
 */
INLINE void fetch_plans(CROWD_PARAMETERS, JOURNEY_PARAMETERS, ROUTING_PARAMETERS, size_t block,
                        maskn due)
{
    global const Journey *coming[THR_LANES];
    int count = 0;
    for (int lane = 0; lane < THR_LANES; lane++) {
        coming[count] = &journeys[INTS(COLUMN_ID)[block + lane]];
        count += LANE(int, due, lane) != 0;
    }
    for (int i = 0; i < count; i++)
        PREFETCH(coming[i]);
    for (int i = 0; i < count; i++)
        PREFETCH(&stops[coming[i]->stop]);
    for (int i = 0; i < count; i++) {
        if (coming[i]->stop < coming[i]->end_stop && coming[i]->waypoint >= 0)
            PREFETCH(&steps[routes[stops[coming[i]->stop].route].first_step + coming[i]->waypoint]);
    }
}

KERNEL void plan(CROWD_PARAMETERS, JOURNEY_PARAMETERS, ROUTING_PARAMETERS, MARK_PARAMETERS,
                 FIELD_PARAMETERS, RIDE_PARAMETERS)
{
    size_t block = get_global_id(0) * THR_LANES;
    if (block >= shape.slots)
        return;
    maskn due = lanes_due(CROWD, block);
    if (any_lane(due)) {
        fetch_plans(CROWD, JOURNEYS, ROUTING, block, due);
        for (int lane = 0; lane < THR_LANES; lane++) {
            if (LANE(int, due, lane))
                plan_one(CROWD, JOURNEYS, ROUTING, MARKS, FIELDS, RIDES, block + lane);
        }
    }

    floatn x =
        load_floats(ROUTE_FLOATS(ROUTE_AIM_X) + block) - load_floats(FLOATS(COLUMN_X) + block);
    floatn y =
        load_floats(ROUTE_FLOATS(ROUTE_AIM_Y) + block) - load_floats(FLOATS(COLUMN_Y) + block);
    floatn squared = x * x + y * y;
    floatn inverse = rsqrtn(squared);
    floatn scale = minn(load_floats(FLOATS(COLUMN_SPEED) + block) * inverse,
                        load_floats(ROUTE_FLOATS(ROUTE_APPROACH_GAIN) + block));
    store_floats(FLOATS(COLUMN_PREFERRED_X) + block, x * scale);
    store_floats(FLOATS(COLUMN_PREFERRED_Y) + block, y * scale);
    store_floats(FLOATS(COLUMN_LEG) + block, scale > 0.0f ? squared * inverse : (floatn)0.0f);
}
