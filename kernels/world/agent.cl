/* One agent as the operations see it, and how they direct and interrupt its journey. */
#include "kernels/crowd/state.h"
#include "kernels/world/behaviour.h"
#include "kernels/world/draws.cl"
#include "kernels/world/furniture.h"
#include "kernels/world/mover.h"
#include "kernels/world/seat.h"

/* From `behaviours` on, they are in the order of the tables in sim/crowd/decide/director.c. */
#define BEHAVIOUR_PARAMETERS \
    global Journey *journeys, global Stop *stops, global const LayerSegment *edges, \
        global const Route *routes, global const RoadTriangle *triangles, \
        global const RoadNode *nodes, global int *counters, global BehaviourState *behaviours, \
        global Alarm *alarms, global const GroupParameters *group_parameters, \
        global const Site *sites, global const Spot *spots, global const float *weights, \
        global const int *site_grid, global const CompanionState *companion_states, \
        global int *owners, global int *bids, global const Row *rows, global const Leg *legs, \
        global const int *lists, global Signal *signals, global const Listener *listeners, \
        global Hearing *hearings, global const int *alert, global const Census *censuses, \
        global int *census_cells, global Sighting *sightings, global Queue *queues, \
        global const QueuePoint *queue_points, global Queuer *queuers, global const Seat *seats, \
        global Sitter *sitters, global const int *seat_owners, global int *seat_bids, \
        MOVER_PARAMETERS, BehaviourShape sizes
#define BEHAVIOUR_TABLES \
    journeys, stops, edges, routes, triangles, nodes, counters, behaviours, alarms, \
        group_parameters, sites, spots, weights, site_grid, companion_states, owners, bids, rows, \
        legs, lists, signals, listeners, hearings, alert, censuses, census_cells, sightings, \
        queues, queue_points, queuers, seats, sitters, seat_owners, seat_bids, MOVERS, sizes

typedef struct {
    int id;
    float2 at;
    float z, heading, radius;
    int layer;
    float time, interval;
    int round;
    bool polls; /* this is one of the rounds in which agents look about them */
    global int *status, *due;
    global float *alarm;
    global Journey *journey;
    global BehaviourState *own;
    global const GroupParameters *parameters;
    global const CompanionState *leader; /* NULL unless it follows one */
    global Hearing *hearings;            /* its own, one for each listener */

    global Stop *stops;
    global const LayerSegment *edges;
    global const Route *routes;
    global const RoadTriangle *triangles;
    global const RoadNode *nodes;
    global const Site *sites;
    global const Spot *spots;
    global const float *weights;
    global const int *site_grid;
    global int *owners, *bids, *counters;
    global const Row *rows;
    global const Leg *legs;
    global const int *lists;
    global Signal *signals;
    global const Listener *listeners;
    global const Census *censuses;
    global const int *census_cells;
    global const Sighting *sightings;
    global Queue *queues;
    global const QueuePoint *queue_points;
    global Queuer *queuers;
    global const Seat *seats;
    global Sitter *sitters;
    global const int *seat_owners;
    global int *seat_bids;
    global const Mover *movers;
    global const MoverPose *mover_knots;
    BehaviourShape sizes;
} AgentContext;

typedef private const AgentContext *Self;

/* An operation returns the row to go on with, or this. `begins` is true at its first call. */
#define STAY NO_ROW
#define OPERATION(name) static int name(Self self, global const Row *row, bool begins)

INLINE void wake_by(Self self, float time)
{
    *self->alarm = MIN_OF(*self->alarm, time);
}

/* Whether this round is nearer to a time than the next will be. */
INLINE bool has_come(Self self, float time)
{
    return self->time + self->interval / 2 >= time;
}

INLINE bool is_walking(Self self)
{
    return self->journey->stop < self->journey->end_stop;
}

INLINE bool is_interrupted(Self self)
{
    return self->own->suspended.row != NO_ROW;
}

INLINE bool is_visiting(Self self)
{
    return self->own->step.row == ROW_APPROACH || self->own->step.row == ROW_DWELL;
}

INLINE bool is_fleeing(Self self)
{
    return self->own->step.row >= ROW_HURRY && self->own->step.row <= ROW_SHELTER;
}

/* The share of the way to a point that is open, on the roadmap of one of its stops, and the layer
 * in which that ends. */
static float open_share(Self self, int stop, float2 point, private int *layer)
{
    global const RoadTriangle *triangles =
        self->triangles + self->routes[self->stops[stop].route].first_triangle;
    int triangle = self->journey->triangle =
        road_locate_on(triangles, self->journey->triangle, self->at, self->layer);
    float share = road_walk(triangles, &triangle, self->at, point);
    *layer = triangles[triangle].layer;
    return share;
}

INLINE void set_action(Self self, int action)
{
    if (self->journey->action != action)
        *self->due = 0;
    self->journey->action = action;
}

INLINE void set_gaze(Self self, float2 gaze)
{
    self->journey->gaze = gaze;
    self->journey->flags |= JOURNEY_HAS_GAZE;
    *self->due = 0;
}

/* One who is cut short has no spot to go back to. */
INLINE void halt(Self self)
{
    if (!is_walking(self))
        return;
    self->journey->stop = self->journey->end_stop;
    self->journey->flags &= ~JOURNEY_STAYS;
    *self->due = 0;
}

static void set_out(Self self, int stop, int end_stop, int flags)
{
    global Journey *journey = self->journey;
    journey->flags =
        flags | (journey->flags & (JOURNEY_ON_SUBGOAL | JOURNEY_HAS_PLACE | JOURNEY_HAS_GAZE));
    journey->end_stop = end_stop;
    journey->nearest = FLT_MAX;
    begin_stop(journey, self->stops, stop);
    *self->due = 0;
}

/* Makes for any point, by the route of a stop from which that can be seen. */
static void set_out_for(Self self, float2 point, int layer, int near_stop, float slack, int flags)
{
    int stop = self->sizes.first_own_stop + self->id;
    self->stops[stop] = (Stop){.point = point,
                               .kind = STOP_POINT,
                               .layer = layer,
                               .route = self->stops[near_stop].route,
                               .slack = slack};
    set_out(self, stop, stop + 1, flags | JOURNEY_UNCOUNTED);
}

static void save_journey(Self self)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    if (journey->flags & JOURNEY_ON_SUBGOAL)
        return;
    own->gaze = journey->gaze;
    own->stop = journey->stop;
    own->end_stop = journey->end_stop;
    own->flags = journey->flags;
    own->path_sample = journey->path_sample;
    own->lane = journey->lane;
    journey->flags = (journey->flags & ~JOURNEY_UNCOUNTED) | JOURNEY_ON_SUBGOAL;
}

static void begin_subgoal(Self self, int stop, float2 gaze)
{
    save_journey(self);
    set_out(self, stop, stop + 1, JOURNEY_UNCOUNTED | JOURNEY_STAYS);
    set_gaze(self, gaze);
}

/* Takes up its own journey again. One who was standing, and has moved, walks back. */
static void resume_journey(Self self)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    if (own->spot >= 0)
        own->freed_spot = own->spot;
    own->spot = -1;
    *self->due = 0;
    if (!(journey->flags & JOURNEY_ON_SUBGOAL))
        return;
    bool goes_home = own->stop == own->end_stop && (own->flags & JOURNEY_STAYS) &&
                     (journey->flags & JOURNEY_UNCOUNTED) &&
                     own->stop - 1 != self->sizes.first_own_stop + self->id;
    journey->gaze = own->gaze;
    journey->stop = own->stop - goes_home;
    journey->end_stop = own->end_stop;
    journey->flags = (own->flags & ~JOURNEY_AT_THIS_STOP) | (goes_home ? JOURNEY_UNCOUNTED : 0);
    journey->path_sample = own->path_sample;
    journey->lane = own->lane;
    journey->waypoint = WAYPOINT_UNKNOWN;
}

INLINE void move_on(Self self, int row)
{
    self->own->step.row = row;
    self->own->step.has_begun = false;
    self->own->step.ends_at = FOR_EVER;
}

/* Goes to a row, and keeps its script's step for later. A second interruption replaces the first.
 */
static void interrupt(Self self, int row)
{
    global BehaviourState *own = self->own;
    if (!is_interrupted(self)) {
        own->suspended = own->step;
        own->suspended.ends_at -= self->time;
        own->watched_before = own->watched;
    }
    move_on(self, row);
    own->listener = -1;
    own->watched = NO_ROW;
    wake_by(self, self->time);
}

/* The speed of a row. Those who are quick at one are quick at all. */
INLINE void take_pace(Self self, global const Row *row)
{
    float drawn = random_amount(row->speed.mean, row->speed.spread, self->own->key, FOR_PACING, 0);
    self->journey->speed =
        row->speed.mean > 0 ? MAX_OF(drawn, MIN_PACE_SHARE * row->speed.mean) : self->own->speed;
}

/* Ends an interruption. No place draws the agent for `pause` seconds. */
static int resume(Self self, float pause)
{
    global BehaviourState *own = self->own;
    resume_journey(self);
    own->step = own->suspended;
    own->step.ends_at += self->time;
    own->suspended.row = NO_ROW;
    own->watched = own->watched_before;
    own->site = own->listener = -1;
    own->until = self->time + pause;
    take_pace(self, &self->rows[own->step.row]);
    set_action(self, 0);
    return STAY;
}
