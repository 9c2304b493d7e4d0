/* The operations that have a subject, which may move: facing, chasing and avoiding. */
#include "kernels/world/agent.cl"

/* Chosen by eye. */
#define FLOOR_COST 3.0f    /* metres for each by which a subject is on another floor */
#define FACED 0.15f        /* radians */
#define LONGEST_TURN 3.0f  /* seconds */
#define LONGEST_LEAD 0.8f  /* seconds by which a chaser aims ahead of its quarry */
#define FLANK_SHARE 0.6f   /* of the distance, by which it aims to its own side at most */
#define FLANK_END 2.0f     /* metres within which it goes straight for it */
#define CATCH_GAP 0.15f    /* metres between bodies at which one is caught, whatever the reach */
#define FLIGHT_STRIDE 7.0f /* metres that one who avoids looks ahead */
#define FLIGHT_FAN 4       /* directions to each side of straight away */
#define FLIGHT_TURN 0.5f   /* radians between them */
#define AWAY_WORTH 3.5f    /* metres of open ground that heading straight away is worth */
#define STEADY_WORTH 1.0f  /* and keeping its way */

INLINE int2 census_cell(global const Census *census, float2 at)
{
    float2 place = (at - census->low) / census->cell;
    float last = census->side - 1;
    return (int2)((int)MIN_OF(MAX_OF(place.x, 0.0f), last),
                  (int)MIN_OF(MAX_OF(place.y, 0.0f), last));
}

/* Lists each agent of a watched group in its cell. The order of a list is left to chance, and no
 * result depends on it. Those who have fallen do not count. */
KERNEL void take_census(CROWD_PARAMETERS, global const Alarm *alarms,
                        global const GroupParameters *group_parameters,
                        global const Census *censuses, global int *census_cells,
                        global Sighting *sightings)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0 ||
        (INTS(COLUMN_STATUS)[slot] & (STATUS_FALLEN | STATUS_RIDING)))
        return;
    int id = INTS(COLUMN_ID)[slot];
    if (alarms[id].group < 0 || group_parameters[alarms[id].group].census < 0)
        return;
    global const Census *census = &censuses[group_parameters[alarms[id].group].census];
    global Sighting *own = &sightings[id];
    own->at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]);
    own->velocity = (float2)(FLOATS(COLUMN_VELOCITY_X)[slot], FLOATS(COLUMN_VELOCITY_Y)[slot]);
    own->z = FLOATS(COLUMN_Z)[slot];
    own->layer = INTS(COLUMN_LAYER)[slot];
    own->radius = FLOATS(COLUMN_RADIUS)[slot];
    int2 cell = census_cell(census, own->at);
    own->next = atomic_xchg(&census_cells[census->first_cell + cell.y * census->side + cell.x], id);
}

/* Searches rings of cells outwards. Returns the distance, or FLT_MAX if none is within `limit`. */
static float find_nearest(Self self, global const Census *census, float limit,
                          private Sighting *found)
{
    int2 middle = census_cell(census, self->at);
    int best = NOBODY;
    for (int ring = 0; ring < census->side && (ring - 1) * census->cell <= limit; ring++) {
        for (int y = MAX_OF(middle.y - ring, 0); y <= MIN_OF(middle.y + ring, census->side - 1);
             y++) {
            int stride = y == middle.y - ring || y == middle.y + ring ? 1 : 2 * ring;
            for (int x = middle.x - ring; x <= middle.x + ring; x += stride) {
                int id = x < 0 || x >= census->side
                             ? NOBODY
                             : self->census_cells[census->first_cell + y * census->side + x];
                for (; id != NOBODY; id = self->sightings[id].next) {
                    float rise = fabs(self->sightings[id].z - self->z);
                    float distance = plane_distance(self->at, self->sightings[id].at) +
                                     (rise < FLOOR_GAP ? 0 : FLOOR_COST * rise);
                    if (id == self->id || distance > limit || (distance == limit && id > best))
                        continue;
                    best = id;
                    limit = distance;
                }
            }
        }
    }
    if (best == NOBODY)
        return FLT_MAX;
    *found = self->sightings[best];
    return limit;
}

/* A mover is seen at the nearest point of its outline. */
static float find_mover(Self self, global const Mover *mover, private Sighting *found)
{
    if (mover->knot_count == 0)
        return FLT_MAX;
    MoverPose pose;
    mover_pose(mover, self->mover_knots, self->time, &pose);
    float2 axis = mover_axis(&pose);
    float2 outward;
    float distance = box_distance(mover->half_size, box_place(pose.at, axis, self->at), &outward);
    outward = axis * outward.x + plane_left_perp(axis) * outward.y;
    found->at = self->at - outward * MAX_OF(distance, 0.01f);
    found->velocity = pose.velocity;
    found->layer = self->layer;
    found->radius = 0;
    bool is_level = mover_meets_floor(pose.z, mover->height, self->z);
    return distance + (is_level ? 0 : FLOOR_COST * fabs(pose.z - self->z));
}

/* The distance to a subject. If that is over `limit`, `found` may not have been filled. */
static float find_subject(Self self, global const Subject *subject, float limit,
                          private Sighting *found)
{
    if (subject->kind == SUBJECT_CENSUS)
        return find_nearest(self, &self->censuses[subject->index], limit, found);
    if (subject->kind == SUBJECT_MOVER)
        return find_mover(self, &self->movers[subject->index], found);
    found->at = subject->point;
    return plane_distance(self->at, subject->point);
}

static void turn_to(Self self, global const Subject *subject)
{
    Sighting seen;
    if (find_subject(self, subject, FOR_EVER, &seen) < FOR_EVER)
        set_gaze(self, seen.at);
}

/* It goes on facing a subject that moves, for as long as it stands. */
OPERATION(do_face)
{
    global BehaviourState *own = self->own;
    if (begins) {
        halt(self);
        turn_to(self, &row->subject);
        own->watched = row->subject.kind == SUBJECT_POINT ? NO_ROW : own->step.row;
    }
    if (row->time.mean < FOR_EVER || row->until >= 0)
        return STAY;
    own->step.ends_at = MIN_OF(own->step.ends_at, self->time + LONGEST_TURN);
    wake_by(self, self->time);
    float2 way = plane_direction(self->at, self->journey->gaze);
    return way.x * cos(self->heading) + way.y * sin(self->heading) > cos(FACED) ? row->next : STAY;
}

/* The stop at the nearest corner from which a point can be seen. Its route leads to within sight of
 * that point, which has no route of its own. */
static int beacon_for(Self self, float2 point, int layer)
{
    int first = self->parameters->first_beacon;
    int stride = self->parameters->beacon_stride;
    global const Route *route = &self->routes[self->stops[first].route];
    global const RoadTriangle *triangles = self->triangles + route->first_triangle;
    int triangle = road_locate_on(triangles, self->journey->triangle, point, layer);
    if (route->node_count == 0 || triangles[triangle].region == NO_REGION)
        return first;
    int best = 0;
    float nearest = FLT_MAX;
    RoadView view;
    road_view_start(&view, triangles, triangle, point);
    do {
        global const RoadTriangle *seen = &triangles[view.cone.entry >> 2];
        for (int node = seen->first_node; node < seen->first_node + seen->node_count; node++) {
            float2 corner = self->nodes[route->first_node + node].at;
            if (node % stride != 0 || plane_distance(point, corner) >= nearest ||
                !road_view_holds(&view, corner))
                continue;
            nearest = plane_distance(point, corner);
            best = node;
        }
    } while (road_view_next(&view, triangles));
    return first + best / stride;
}

INLINE bool sees(Self self, float2 point, int layer)
{
    int reached;
    return open_share(self, self->parameters->first_beacon, point, &reached) == 1 &&
           reached == layer;
}

/* While there is nobody to chase, it stands. */
OPERATION(do_chase)
{
    wake_by(self, self->time);
    if (!begins && !self->polls)
        return STAY;
    Sighting quarry;
    float distance = find_subject(self, &row->subject, FOR_EVER, &quarry);
    if (distance >= FOR_EVER) {
        halt(self);
        return STAY;
    }
    self->own->watched = NO_ROW;
    if (distance <= MAX_OF(row->reach, self->radius + quarry.radius + CATCH_GAP)) {
        set_gaze(self, quarry.at);
        return row->next;
    }
    float2 ahead =
        quarry.at + quarry.velocity * MIN_OF(distance / self->journey->speed, LONGEST_LEAD);
    /* Each comes in on a curve of its own, or a pack would string out in one file. */
    float side = random_between(-FLANK_SHARE, FLANK_SHARE, self->own->own_key, FOR_RUNNING, 3);
    float2 flank = ahead + plane_left_perp(plane_direction(self->at, ahead)) * side *
                               MAX_OF(distance - FLANK_END, 0.0f);
    bool is_open = sees(self, ahead, quarry.layer);
    if (is_open)
        ahead = sees(self, flank, quarry.layer) ? flank : ahead;
    if (is_open && plane_distance(self->at, ahead) > 2 * POINT_REACH)
        set_out_for(self, ahead, quarry.layer, self->parameters->first_beacon, 0, 0);
    else
        set_out_for(self, quarry.at, quarry.layer, beacon_for(self, quarry.at, quarry.layer), 0, 0);
    return STAY;
}

/* Of a fan of directions, it takes that which best combines open ground and leading away. */
OPERATION(do_avoid)
{
    wake_by(self, self->time);
    if (!begins && !self->polls)
        return STAY;
    Sighting threat;
    if (find_subject(self, &row->subject, row->reach, &threat) > row->reach)
        return row->next;
    self->own->watched = NO_ROW;
    float2 away = plane_direction(threat.at, self->at);
    float own_turn = FLIGHT_TURN * (random_draw(self->own->own_key, FOR_RUNNING, 2) - 0.5f);
    float2 goal = self->at;
    float max_worth = -FLT_MAX;
    int layer;
    for (int i = -FLIGHT_FAN; i <= FLIGHT_FAN; i++) {
        float turn = i * FLIGHT_TURN + own_turn;
        float2 way = away * cos(turn) + plane_left_perp(away) * sin(turn);
        float open = FLIGHT_STRIDE * open_share(self, self->parameters->first_beacon,
                                                self->at + way * FLIGHT_STRIDE, &layer);
        float worth =
            open + AWAY_WORTH * cos(turn) + STEADY_WORTH * plane_dot(way, self->journey->way);
        goal = worth > max_worth ? self->at + way * MAX_OF(open - 2 * self->radius, 0.0f) : goal;
        max_worth = MAX_OF(worth, max_worth);
    }
    open_share(self, self->parameters->first_beacon, goal, &layer);
    set_out_for(self, goal, layer, self->parameters->first_beacon, 0, 0);
    return STAY;
}
