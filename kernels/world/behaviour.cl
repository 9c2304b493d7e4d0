/* The behaviour state machine: reacting to events, stopping at places, and wandering. Its times and
 * weights were chosen by eye. */
#include "kernels/world/companions.cl"
#include "kernels/world/flee.cl"

#define MAX_FLEE_DELAY 0.8f   /* seconds after its start by which all have noticed a flee event */
#define MAX_GATHER_DELAY 3.0f /* and a gathering */
#define MAX_LEAVE_DELAY 4.0f  /* seconds after its end by which all have turned away */
#define VISIT_COOLDOWN 6.0f   /* seconds after a visit for which no place draws a passer-by */
#define SHORTEST_STAND 7.0f   /* seconds on one spot of a place, before moving to another */
#define LONGEST_STAND 13.0f
#define STAND_OVERDUE 2.0f /* seconds without another spot at a building before moving on */
#define ROAMING 0.06f      /* times its linger, where there is nothing to see */

/* A wanderer's weight for a place is its interest times these. */
#define UNSEEN 0.5f
#define HALF_DISTANCE 30.0f /* metres at which the weight has halved */
#define LAST_VISITED 0.02f  /* and a further RECOVERY for each visit since */
#define RECOVERY 0.35f
#define SPOTS_GLANCED 8       /* of a place, to estimate its distance */
#define FURTHEST_SIGHT 100.0f /* metres */

/* True if the agent is reacting to an event. */
static bool notice_events(Self self)
{
    global BehaviourState *own = self->own;
    int gathering = -1;
    for (int i = self->site_index.place_count; i < self->site_index.site_count; i++) {
        global const Site *site = &self->sites[i];
        bool is_flee = site->kind == SITE_FLEE;
        float delay =
            (is_flee ? MAX_FLEE_DELAY : MAX_GATHER_DELAY) * random_draw(own->key, FOR_REACTING, i);
        if (self->time < site->start + delay || self->time >= site->end ||
            !site_may_reach(site, self->at) || !site_is_on_floor(site, self->z) ||
            random_draw(own->key, FOR_NOTICING, i) >= site->chance ||
            (own->state >= BEHAVIOUR_HURRYING &&
             (own->state != BEHAVIOUR_SHELTERING || own->site == i)))
            continue;
        float distance = plane_distance(self->at, site_nearest(site, self->edges, self->at));
        if (distance > site->reach)
            continue;
        if (is_flee) {
            start_fleeing(self, i);
            return true;
        }
        /* An agent that stands in the event's area, or is held there by a mark, does not gather. */
        bool stands = self->journey->stop == self->journey->end_stop ||
                      self->time < self->journey->held_until;
        bool performs =
            distance == 0 && stands && own->state == BEHAVIOUR_FREE && !self->parameters->wanders;
        if (!performs && own->site < self->site_index.place_count &&
            visits_since(self, i) == BEHAVIOUR_HISTORY)
            gathering = i;
    }
    return gathering >= 0 && bid_for_spot(self, gathering, false);
}

/* Each passer-by has a threshold for each place, so the share that stops is the pull that it meets.
 */
static void glance_at_places(Self self)
{
    global const int *cell = &self->site_grid[site_grid_cell(self->site_index.site_grid, self->at)];
    for (int entry = cell[0]; entry < cell[1]; entry++) {
        int i = self->site_grid[entry];
        float weight = self->weights[self->parameters->first_weight + i];
        if (weight > 0 && site_is_on_floor(&self->sites[i], self->z) &&
            weight * site_pull(&self->sites[i], self->edges, self->at) >
                random_draw(self->own->key, FOR_NOTICING, i) &&
            visits_since(self, i) == BEHAVIOUR_HISTORY && bid_for_spot(self, i, true))
            return;
    }
}

static float wanderers_weight(Self self, int index)
{
    global const Site *site = &self->sites[index];
    float weight = self->weights[self->parameters->first_weight + index];
    int glances = weight > 0 ? MIN_OF(site->spot_count, SPOTS_GLANCED) : 0;
    int nearest = -1;
    float distance = FLT_MAX;
    for (int spot = site->first_spot; spot < site->first_spot + glances; spot++) {
        float apart = plane_distance(self->at, self->spots[spot].at);
        if (apart < distance &&
            self->stops[self->parameters->first_stop + spot].district == self->own->district) {
            distance = apart;
            nearest = spot;
        }
    }
    if (nearest < 0)
        return 0;
    bool seen = distance < FURTHEST_SIGHT && sees_spot(self, nearest);
    float freshness = MIN_OF(LAST_VISITED + RECOVERY * visits_since(self, index), 1.0f);
    return weight * (seen ? 1 : UNSEEN) * freshness / (1 + distance / HALF_DISTANCE);
}

/* Weighted sampling by exponential clocks: each place draws a time at the rate of its weight, and
 * the earliest wins. Most are too late even at their full interest, so their weight is not needed.
 */
static void choose_place(Self self)
{
    uint key = thr_hash(self->own->key, as_uint(self->time));
    int choice = -1;
    float soonest = FLT_MAX;
    for (int i = 0; i < self->site_index.place_count; i++) {
        float draw = random_draw(key, FOR_CHOOSING, i);
        if (draw >= soonest * self->weights[self->parameters->first_weight + i])
            continue;
        float weight = wanderers_weight(self, i);
        float time = weight > 0 ? -log1p(-draw) / weight : FLT_MAX;
        choice = time < soonest ? i : choice;
        soonest = MIN_OF(time, soonest);
    }
    if (choice < 0 || !bid_for_spot(self, choice, false))
        self->own->until = self->time + 1;
}

static void begin_dwelling(Self self)
{
    global BehaviourState *own = self->own;
    global const Site *site = &self->sites[own->site];
    bool watches = site->kind == SITE_GATHER;
    float stay = self->parameters->linger * (site->kind == SITE_GROUND ? ROAMING : 1) *
                 (0.65f + 0.7f * random_draw(own->key, FOR_LINGERING, own->visits));
    if (own->leaves_at == FLT_MAX && !(watches && site->end < FLT_MAX))
        own->leaves_at = self->time + stay;
    float stand =
        SHORTEST_STAND + (LONGEST_STAND - SHORTEST_STAND) *
                             random_draw(own->key, FOR_SPOT, (int)(self->time / LONGEST_STAND));
    bool is_last =
        watches || (!self->leader && self->time + stand > own->leaves_at - SHORTEST_STAND / 2);
    /* A companion waits to see where its leader goes. */
    own->until = is_last ? FLT_MAX : self->time + stand + (self->leader ? 1 : 0);
    own->state = BEHAVIOUR_DWELLING;
    self->journey->action = watches                     ? self->site_index.watch
                            : site->kind == SITE_GROUND ? 0
                                                        : self->site_index.browse;
    *self->due = 0;
}

/* A companion for whom its leader's place has no room would otherwise stand idle for good. */
static void part_company(Self self)
{
    self->own->companions = 1;
}

static void go_on_visiting(Self self)
{
    global BehaviourState *own = self->own;
    global const Site *site = &self->sites[own->site];
    bool dwells = own->state == BEHAVIOUR_DWELLING;
    bool is_over =
        site->kind == SITE_GATHER &&
        self->time > site->end + MAX_LEAVE_DELAY * random_draw(own->key, FOR_LEAVING, own->site);
    bool gives_up = dwells ? site->kind == SITE_BUILDING && self->time - STAND_OVERDUE > own->until
                           : self->time > own->until;
    bool has_had_enough = self->leader && site->kind != SITE_GATHER
                              ? self->leader->site != own->site
                              : gives_up || self->time > own->leaves_at;
    if (self->leader && dwells && gives_up)
        part_company(self);
    if (is_over || has_had_enough)
        return_to_journey(self, self->parameters->wanders ? 0 : VISIT_COOLDOWN);
    else if (dwells && self->time > own->until)
        bid_for_spot(self, own->site, false);
    else if (!dwells && self->journey->stop == self->journey->end_stop)
        begin_dwelling(self);
}

static void update_state(Self self)
{
    global BehaviourState *own = self->own;
    if (notice_events(self))
        return;
    if (own->state >= BEHAVIOUR_HURRYING) {
        go_on_fleeing(self);
        return;
    }
    if (own->state != BEHAVIOUR_FREE)
        go_on_visiting(self);
    if (own->state != BEHAVIOUR_FREE)
        return;
    bool walks = self->journey->stop < self->journey->end_stop;
    if (self->leader) {
        bool is_visiting =
            self->leader->site >= 0 && self->leader->site < self->site_index.place_count;
        if (is_visiting && !bid_for_spot(self, self->leader->site, false) && !walks &&
            self->parameters->wanders)
            part_company(self);
    } else if (self->time >= own->until && !walks && self->parameters->wanders) {
        choose_place(self);
    } else if (self->time >= own->until && walks && self->parameters->browses &&
               !self->has_arrived) {
        glance_at_places(self);
    }
}

static void settle_bid(Self self)
{
    global BehaviourState *own = self->own;
    int spot = own->bid;
    own->bid = -1;
    if (own->freed_spot >= 0)
        self->owners[own->freed_spot] = 0;
    own->freed_spot = -1;
    if (spot < 0 || self->bids[spot] != self->id)
        return;
    if (own->spot >= 0)
        self->owners[own->spot] = 0;
    self->owners[spot] = 1;
    own->spot = spot;
    if (own->site != own->bid_site) {
        remember(self, own->bid_site);
        own->leaves_at = FLT_MAX;
    }
    own->site = own->bid_site;
    own->state = BEHAVIOUR_GOING;
    /* It gives up on a spot that takes far longer to reach than it should. */
    own->until = self->time + 30 + 4 * plane_distance(self->at, self->spots[spot].at) / own->speed;
    self->journey->action = 0;
    begin_subgoal(self, self->parameters->first_stop + spot, self->spots[spot].gaze);
}

#define FETCH_AHEAD 6 /* slots: these tables are in id order, so each access misses the cache */

/* Runs twice: to bid, and then with `settles` set. */
KERNEL void behave(CROWD_PARAMETERS, BEHAVIOUR_PARAMETERS, int settles)
{
    size_t slot = get_global_id(0);
    if (slot >= shape.slots || INTS(COLUMN_STATUS)[slot] == 0)
        return;
    int coming = INTS(COLUMN_ID)[MIN_OF(slot + FETCH_AHEAD, shape.slots - 1)];
    PREFETCH(&behaviours[coming]);
    PREFETCH(&journeys[coming]);
    int id = INTS(COLUMN_ID)[slot];
    global BehaviourState *own = &behaviours[id];
    if (own->parameters < 0 || (INTS(COLUMN_STATUS)[slot] & STATUS_RIDING))
        return;
    bool is_led = own->leader != id && own->companions > 1 &&
                  companion_states[own->leader].round == (int)shape.round;
    AgentContext self = {.id = id,
                         .at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]),
                         .z = FLOATS(COLUMN_Z)[slot],
                         .layer = INTS(COLUMN_LAYER)[slot],
                         .time = shape.time,
                         .has_arrived = INTS(COLUMN_STATUS)[slot] & STATUS_ARRIVED,
                         .due = &ROUTE_INTS(ROUTE_DUE)[slot],
                         .journey = &journeys[id],
                         .own = own,
                         .parameters = &group_parameters[own->parameters],
                         .leader = is_led ? &companion_states[own->leader] : 0,
                         .stops = stops,
                         .edges = edges,
                         .routes = routes,
                         .triangles = triangles,
                         .sites = sites,
                         .spots = spots,
                         .weights = weights,
                         .site_grid = site_grid,
                         .owners = owners,
                         .bids = bids,
                         .site_index = site_index};
    if (settles)
        settle_bid(&self);
    else
        update_state(&self);
}
