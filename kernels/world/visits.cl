/* Noticing events, stopping at places, and wandering. The times and weights were chosen by eye. */
#include "kernels/world/flee.cl"

#define MAX_FLEE_DELAY 0.8f   /* seconds after its start by which all have noticed a flee event */
#define MAX_GATHER_DELAY 3.0f /* and a gathering */
#define MAX_LEAVE_DELAY 4.0f  /* seconds after its end by which all have turned away */
#define VISIT_COOLDOWN 6.0f   /* seconds after a visit for which no place draws a passer-by */
#define SHORTEST_STAND 7.0f   /* seconds on one spot of a place, before moving to another */
#define LONGEST_STAND 13.0f
#define BRIEFEST_STAND 2.5f /* on a spot that it reaches as its visit ends */
#define STAND_OVERDUE 2.0f  /* seconds without another spot at a building before moving on */
#define ROAMING 0.06f       /* times its linger, where there is nothing to see */

/* A wanderer's weight for a place is its interest times these. */
#define UNSEEN 0.5f
#define HALF_DISTANCE 30.0f /* metres at which the weight has halved */
#define LAST_VISITED 0.02f  /* and a further RECOVERY for each visit since */
#define RECOVERY 0.35f
#define SPOTS_GLANCED 8       /* of a place, to estimate its distance */
#define FURTHEST_SIGHT 100.0f /* metres */

/* Starts a flight, or bids for a spot at a gathering. True if it has made such a bid. */
static bool notice_events(Self self)
{
    global BehaviourState *own = self->own;
    int gathering = -1;
    for (int i = self->sizes.place_count; i < self->sizes.site_count; i++) {
        global const Site *site = &self->sites[i];
        bool is_flee = site->kind == SITE_FLEE;
        float delay =
            (is_flee ? MAX_FLEE_DELAY : MAX_GATHER_DELAY) * random_draw(own->key, FOR_REACTING, i);
        if (self->time < site->start + delay || self->time >= site->end ||
            !site_may_reach(site, self->at) || !site_is_on_floor(site, self->z) ||
            random_draw(own->key, FOR_NOTICING, i) >= site->chance ||
            (own->listener >= 0 && (own->braves || !is_flee)) ||
            (is_fleeing(self) && (own->step.row != ROW_SHELTER || own->site == i)))
            continue;
        float distance = plane_distance(self->at, site_nearest(site, self->edges, self->at));
        if (distance > site->reach)
            continue;
        if (is_flee) {
            start_fleeing(self, i);
            return false;
        }
        /* An agent that stands in the event's area, or is held there by a mark, does not gather. */
        bool stands = self->journey->stop == self->journey->end_stop ||
                      self->time < self->journey->held_until;
        bool performs =
            distance == 0 && stands && !is_interrupted(self) && !self->parameters->wanders;
        if (!performs && own->site < self->sizes.place_count &&
            visits_since(self, i) == VISIT_HISTORY)
            gathering = i;
    }
    return gathering >= 0 && bid_for_spot(self, gathering, false);
}

/* Each passer-by has a threshold for each place, so the share that stops is the pull that it meets.
 */
static void glance_at_places(Self self)
{
    global const int *cell = &self->site_grid[site_grid_cell(self->sizes.site_grid, self->at)];
    for (int entry = cell[0]; entry < cell[1]; entry++) {
        int i = self->site_grid[entry];
        float weight = self->weights[self->parameters->first_weight + i];
        if (weight > 0 && site_is_on_floor(&self->sites[i], self->z) &&
            weight * site_pull(&self->sites[i], self->edges, self->at) >
                random_draw(self->own->key, FOR_NOTICING, i) &&
            visits_since(self, i) == VISIT_HISTORY && bid_for_spot(self, i, true))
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
    for (int i = 0; i < self->sizes.place_count; i++) {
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
    own->leaves_at = MAX_OF(own->leaves_at, self->time + BRIEFEST_STAND);
    float stand =
        SHORTEST_STAND + (LONGEST_STAND - SHORTEST_STAND) *
                             random_draw(own->key, FOR_SPOT, (int)(self->time / LONGEST_STAND));
    bool is_last =
        watches || (!self->leader && self->time + stand > own->leaves_at - SHORTEST_STAND / 2);
    /* A companion waits to see where its leader goes. */
    own->until = is_last ? FLT_MAX : self->time + stand + (self->leader ? 1 : 0);
    self->journey->action = watches                     ? self->sizes.watch
                            : site->kind == SITE_GROUND ? 0
                                                        : self->sizes.browse;
    *self->due = 0;
}

/* A companion for whom its leader's place has no room would otherwise stand idle for good. */
static void part_company(Self self)
{
    self->own->companions = 1;
}

/* Ends the visit if it is over, or if the agent has had enough or gives up. */
static bool ends_visit(Self self, bool gives_up)
{
    global BehaviourState *own = self->own;
    global const Site *site = &self->sites[own->site];
    bool is_over =
        site->kind == SITE_GATHER &&
        self->time > site->end + MAX_LEAVE_DELAY * random_draw(own->key, FOR_LEAVING, own->site);
    bool has_had_enough = self->leader && site->kind != SITE_GATHER
                              ? self->leader->site != own->site
                              : gives_up || self->time > own->leaves_at;
    if (is_over || has_had_enough)
        resume(self, self->parameters->wanders ? 0 : VISIT_COOLDOWN);
    return is_over || has_had_enough;
}

OPERATION(do_approach)
{
    if (begins || !self->polls || ends_visit(self, self->time > self->own->until) ||
        is_walking(self))
        return STAY;
    begin_dwelling(self);
    return ROW_DWELL;
}

OPERATION(do_dwell)
{
    if (begins || !self->polls)
        return STAY;
    global BehaviourState *own = self->own;
    bool gives_up =
        self->sites[own->site].kind == SITE_BUILDING && self->time - STAND_OVERDUE > own->until;
    bool is_over = ends_visit(self, gives_up);
    if (self->leader && gives_up)
        part_company(self);
    if (!is_over && self->time > own->until)
        bid_for_spot(self, own->site, false);
    return STAY;
}

/* For the rows from which a place may draw an agent. */
static void heed_places(Self self, bool wanders)
{
    global BehaviourState *own = self->own;
    if (!self->polls || self->sizes.place_count == 0 || own->listener >= 0 || own->bid >= 0)
        return;
    bool walks = is_walking(self);
    if (self->leader) {
        bool visits = self->leader->site >= 0 && self->leader->site < self->sizes.place_count;
        if (visits && !bid_for_spot(self, self->leader->site, false) && !walks && wanders)
            part_company(self);
    } else if (self->time >= own->until && !walks && wanders) {
        choose_place(self);
    } else if (self->time >= own->until && walks && self->parameters->browses &&
               !(*self->status & STATUS_ARRIVED)) {
        glance_at_places(self);
    }
}

OPERATION(do_wander)
{
    if (begins)
        halt(self);
    heed_places(self, true);
    return STAY;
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
    interrupt(self, ROW_APPROACH);
    /* It gives up on a spot that takes far longer to reach than it should. */
    own->until = self->time + 30 + 4 * plane_distance(self->at, self->spots[spot].at) / own->speed;
    self->journey->action = 0;
    begin_subgoal(self, self->parameters->first_stop + spot, self->spots[spot].gaze);
}
