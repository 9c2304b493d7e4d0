/* Starting a subgoal, resuming the journey after it, and bidding for a spot.
 *
 * Spots are shared out in two kernels, so that no order of threads matters: in the first agents
 * bid, and in the second the lowest id wins. */
#include "kernels/common/random.cl"
#include "kernels/crowd/state.h"
#include "kernels/world/behaviour.h"

#define SPOTS_WEIGHED 64 /* free spots compared by an agent without a leader */
#define MIN_MOVE 1.5f    /* metres to another spot of the same place, if there is a choice */
#define MAX_SPOTS_SCANNED 4096

#define BEHAVIOUR_PARAMETERS \
    global Journey *journeys, global Stop *stops, global const LayerSegment *edges, \
        global const Route *routes, global const RoadTriangle *triangles, \
        global BehaviourState *behaviours, global const GroupParameters *group_parameters, \
        global const Site *sites, global const Spot *spots, global const float *weights, \
        global const int *site_grid, global const CompanionState *companion_states, \
        global int *owners, global int *bids, SiteIndex site_index

/* One agent and the tables that it reads. */
typedef struct {
    int id;
    float2 at;
    float z;
    int layer;
    float time;
    bool has_arrived;
    global int *due;
    global Journey *journey;
    global BehaviourState *own;
    global const GroupParameters *parameters;
    global const CompanionState *leader; /* NULL unless it follows one */

    global Stop *stops;
    global const LayerSegment *edges;
    global const Route *routes;
    global const RoadTriangle *triangles;
    global const Site *sites;
    global const Spot *spots;
    global const float *weights;
    global const int *site_grid;
    global int *owners, *bids;
    SiteIndex site_index;
} AgentContext;

typedef private const AgentContext *Self;

enum {
    FOR_LINGERING = 1,
    FOR_CHOOSING,
    FOR_SPOT,
    FOR_NOTICING,
    FOR_REACTING,
    FOR_RUNNING,
    FOR_LEAVING,
};

INLINE float random_draw(uint key, int purpose, int number)
{
    return thr_random_unit(thr_hash(thr_hash(key, purpose), number));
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

static bool sees_spot(Self self, int spot)
{
    int layer;
    return open_share(self, self->parameters->first_stop + spot, self->spots[spot].at, &layer) ==
               1 &&
           layer == self->spots[spot].layer;
}

/* How many visits ago it was at a site, or BEHAVIOUR_HISTORY if it does not remember. */
INLINE int visits_since(Self self, int site)
{
    int age = 0;
    while (age < BEHAVIOUR_HISTORY && self->own->history[age] != site)
        age++;
    return age;
}

INLINE void remember(Self self, int site)
{
    for (int age = BEHAVIOUR_HISTORY - 1; age > 0; age--)
        self->own->history[age] = self->own->history[age - 1];
    self->own->history[0] = site;
    self->own->visits++;
}

static void begin_subgoal(Self self, int stop, float2 gaze)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    if (!(journey->flags & JOURNEY_ON_SUBGOAL)) {
        own->gaze = journey->gaze;
        own->stop = journey->stop;
        own->end_stop = journey->end_stop;
        own->flags = journey->flags;
        own->path_sample = journey->path_sample;
        own->lane = journey->lane;
    }
    journey->flags = JOURNEY_ON_SUBGOAL | JOURNEY_UNCOUNTED | JOURNEY_STAYS | JOURNEY_HAS_GAZE |
                     (journey->flags & JOURNEY_HAS_PLACE);
    journey->gaze = gaze;
    journey->end_stop = stop + 1;
    begin_stop(journey, self->stops, stop);
    *self->due = 0;
}

/* Takes up its own journey again. One who was standing walks back to where it stood. */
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
    bool goes_home = own->stop == own->end_stop && (own->flags & JOURNEY_STAYS);
    journey->gaze = own->gaze;
    journey->stop = own->stop - goes_home;
    journey->end_stop = own->end_stop;
    journey->flags = (own->flags & ~JOURNEY_AT_THIS_STOP) | (goes_home ? JOURNEY_UNCOUNTED : 0);
    journey->path_sample = own->path_sample;
    journey->lane = own->lane;
    journey->waypoint = WAYPOINT_UNKNOWN;
}

static void return_to_journey(Self self, float pause)
{
    resume_journey(self);
    self->journey->speed = self->own->speed;
    self->journey->action = 0;
    self->own->state = BEHAVIOUR_FREE;
    self->own->site = -1;
    self->own->until = self->time + pause;
}

/* The cheapest free spot of a site, or -1. A companion's is beside its leader's. */
static int choose_spot(Self self, int index)
{
    global const Site *site = &self->sites[index];
    bool joins = self->leader && self->leader->site == index && self->leader->spot >= 0;
    float2 near = joins ? self->spots[self->leader->spot].at : self->at;
    /* Any part of an area will do, so that its shape fills evenly. */
    bool anywhere =
        (site->kind == SITE_AREA || site->kind == SITE_GROUND) && self->own->site != index;
    float noise = joins ? 0.2f : anywhere ? 1e3f : 2.5f;
    uint key = thr_hash(thr_hash(self->own->own_key, FOR_SPOT), as_uint(self->time));
    int offset = site->kind == SITE_GATHER || site->spot_count == 0 ? 0 : key % site->spot_count;
    int best = -1;
    float min_cost = FLT_MAX;
    for (int i = 0, weighed = 0;
         i < MIN_OF(site->spot_count, MAX_SPOTS_SCANNED) && (joins || weighed < SPOTS_WEIGHED);
         i++) {
        int spot = site->first_spot + (offset + i) % site->spot_count;
        if (self->owners[spot] ||
            self->stops[self->parameters->first_stop + spot].district != self->own->district)
            continue;
        weighed++;
        float cost = plane_distance(near, self->spots[spot].at) +
                     (joins ? 0 : self->spots[spot].rank) + noise * thr_random_unit(key + i);
        cost +=
            self->own->site == index && plane_distance(self->at, self->spots[spot].at) < MIN_MOVE
                ? 1e4f
                : 0;
        best = cost < min_cost ? spot : best;
        min_cost = MIN_OF(cost, min_cost);
    }
    return best;
}

static bool bid_for_spot(Self self, int site, bool must_see)
{
    int spot = choose_spot(self, site);
    if (spot < 0 || (must_see && !sees_spot(self, spot)))
        return false;
    self->own->bid = spot;
    self->own->bid_site = site;
    atomic_min(&self->bids[spot], self->id);
    return true;
}
