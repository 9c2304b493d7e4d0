/* Starting a subgoal, resuming the journey after it, and bidding for a spot.
 *
 * Spots are shared out in two kernels, so that no order of threads matters: in the first agents
 * bid, and in the second the lowest id wins. */
#include "kernels/common/random.cl"
#include "kernels/crowd/state.h"
#include "kernels/world/errands.h"

#define SPOTS_WEIGHED 64 /* free spots compared by an agent without a leader */
#define MIN_MOVE 1.5f    /* metres to another spot of the same place, if there is a choice */
#define MAX_SPOTS_SCANNED 4096

#define ERRAND_PARAMETERS \
    global Journey *journeys, global Stop *stops, global const ThrSegment *edges, \
        global const Route *routes, global const RoadTriangle *triangles, global Mind *minds, \
        global const Temper *tempers, global const Site *sites, global const Spot *spots, \
        global const float *weights, global const int *vicinity, global const Presence *presences, \
        global int *owners, global int *bids, ErrandShape errands

/* One agent and the tables that it reads. */
typedef struct {
    int id;
    float2 at;
    float time;
    bool has_arrived;
    global int *due;
    global Journey *journey;
    global Mind *mind;
    global const Temper *temper;
    global const Presence *leader; /* NULL unless it follows one */

    global Stop *stops;
    global const ThrSegment *edges;
    global const Route *routes;
    global const RoadTriangle *triangles;
    global const Site *sites;
    global const Spot *spots;
    global const float *weights;
    global const int *vicinity;
    global int *owners, *bids;
    ErrandShape errands;
} Thinker;

typedef private const Thinker *Self;

enum {
    FOR_LINGERING = 1,
    FOR_CHOOSING,
    FOR_SPOT,
    FOR_NOTICING,
    FOR_REACTING,
    FOR_RUNNING,
    FOR_LEAVING,
};

INLINE float chance(uint key, int purpose, int number)
{
    return thr_random_unit(thr_hash(thr_hash(key, purpose), number));
}

/* The share of the way to a point that is open, on the roadmap of one of its stops. */
static float open_share(Self self, int stop, float2 point)
{
    global const RoadTriangle *triangles =
        self->triangles + self->routes[self->stops[stop].route].first_triangle;
    self->journey->triangle = road_locate(triangles, self->journey->triangle, self->at);
    return road_cast(triangles, self->journey->triangle, self->at, point);
}

/* How many visits ago it was at a site, or MIND_HISTORY if it does not remember. */
INLINE int visits_since(Self self, int site)
{
    int age = 0;
    while (age < MIND_HISTORY && self->mind->history[age] != site)
        age++;
    return age;
}

INLINE void remember(Self self, int site)
{
    for (int age = MIND_HISTORY - 1; age > 0; age--)
        self->mind->history[age] = self->mind->history[age - 1];
    self->mind->history[0] = site;
    self->mind->visits++;
}

static void begin_errand(Self self, int stop, float2 gaze)
{
    global Journey *journey = self->journey;
    global Mind *mind = self->mind;
    if (!(journey->flags & JOURNEY_ON_ERRAND)) {
        mind->gaze = journey->gaze;
        mind->stop = journey->stop;
        mind->end_stop = journey->end_stop;
        mind->flags = journey->flags;
        mind->trail_point = journey->trail_point;
        mind->lane = journey->lane;
    }
    journey->flags = JOURNEY_ON_ERRAND | JOURNEY_UNCOUNTED | JOURNEY_STAYS | JOURNEY_HAS_GAZE |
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
    global Mind *mind = self->mind;
    if (mind->spot >= 0)
        mind->freed_spot = mind->spot;
    mind->spot = -1;
    *self->due = 0;
    if (!(journey->flags & JOURNEY_ON_ERRAND))
        return;
    bool goes_home = mind->stop == mind->end_stop && (mind->flags & JOURNEY_STAYS);
    journey->gaze = mind->gaze;
    journey->stop = mind->stop - goes_home;
    journey->end_stop = mind->end_stop;
    journey->flags = (mind->flags & ~JOURNEY_AT_THIS_STOP) | (goes_home ? JOURNEY_UNCOUNTED : 0);
    journey->trail_point = mind->trail_point;
    journey->lane = mind->lane;
    journey->waypoint = WAYPOINT_UNKNOWN;
}

static void calm_down(Self self, float pause)
{
    resume_journey(self);
    self->journey->speed = self->mind->speed;
    self->journey->action = 0;
    self->mind->state = MIND_FREE;
    self->mind->site = -1;
    self->mind->until = self->time + pause;
}

/* The cheapest free spot of a site, or -1. A companion's is beside its leader's. */
static int choose_spot(Self self, int index)
{
    global const Site *site = &self->sites[index];
    bool joins = self->leader && self->leader->site == index && self->leader->spot >= 0;
    float2 near = joins ? self->spots[self->leader->spot].at : self->at;
    /* Any part of an area will do, so that its shape fills evenly. */
    bool anywhere =
        (site->kind == SITE_AREA || site->kind == SITE_GROUND) && self->mind->site != index;
    float whim = joins ? 0.2f : anywhere ? 1e3f : 2.5f;
    uint key = thr_hash(thr_hash(self->mind->own_key, FOR_SPOT), as_uint(self->time));
    int offset = site->kind == SITE_GATHER || site->spot_count == 0 ? 0 : key % site->spot_count;
    int best = -1;
    float least = FLT_MAX;
    for (int i = 0, weighed = 0;
         i < MIN_OF(site->spot_count, MAX_SPOTS_SCANNED) && (joins || weighed < SPOTS_WEIGHED);
         i++) {
        int spot = site->first_spot + (offset + i) % site->spot_count;
        if (self->owners[spot] ||
            self->stops[self->temper->first_stop + spot].region != self->mind->region)
            continue;
        weighed++;
        float cost = plane_distance(near, self->spots[spot].at) +
                     (joins ? 0 : self->spots[spot].rank) + whim * thr_random_unit(key + i);
        cost +=
            self->mind->site == index && plane_distance(self->at, self->spots[spot].at) < MIN_MOVE
                ? 1e4f
                : 0;
        best = cost < least ? spot : best;
        least = MIN_OF(cost, least);
    }
    return best;
}

static bool bid_for_spot(Self self, int site, bool must_see)
{
    int spot = choose_spot(self, site);
    if (spot < 0 ||
        (must_see && open_share(self, self->temper->first_stop + spot, self->spots[spot].at) < 1))
        return false;
    self->mind->bid = spot;
    self->mind->bid_site = site;
    atomic_min(&self->bids[spot], self->id);
    return true;
}
