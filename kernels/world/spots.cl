/* Bidding for a spot at a site, and remembering visits.
 *
 * Spots are shared out in two kernels, so that no order of threads matters: in the first agents
 * bid, and in the second the lowest id wins. */
#include "kernels/world/agent.cl"

#define SPOTS_WEIGHED 64 /* free spots compared by an agent without a leader */
#define MIN_MOVE 1.5f    /* metres to another spot of the same place, if there is a choice */
#define MAX_SPOTS_SCANNED 4096

static bool sees_spot(Self self, int spot)
{
    int layer;
    return open_share(self, self->parameters->first_stop + spot, self->spots[spot].at, &layer) ==
               1 &&
           layer == self->spots[spot].layer;
}

/* How many visits ago it was at a site, or VISIT_HISTORY if it does not remember. */
INLINE int visits_since(Self self, int site)
{
    int age = 0;
    while (age < VISIT_HISTORY && self->own->history[age] != site)
        age++;
    return age;
}

INLINE void remember(Self self, int site)
{
    for (int age = VISIT_HISTORY - 1; age > 0; age--)
        self->own->history[age] = self->own->history[age - 1];
    self->own->history[0] = site;
    self->own->visits++;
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
