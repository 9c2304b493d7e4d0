/* Running from an event: on one's own journey if that leads away, and otherwise out of its reach,
 * to wait there until it is over. */
#include "kernels/world/mind.cl"

#define LEADS_AWAY 0.15f /* cosines between the way and that straight from the danger */
#define LEADS_BACK (-0.25f)
#define RUN_ON 7.0f        /* metres past safety at most, so that those who stop block nobody */
#define FAN 1.2f           /* the tangent of the angle by which they part from each other there */
#define TROT 1.7f          /* m/s at which they do so */
#define BLIND_RUN 40.0f    /* metres, where there is no way out of reach */
#define LONGEST_DOUBT 3.0f /* seconds after its end before the last goes back */

INLINE float2 way_from(Self self, global const Site *site, private float *distance)
{
    float2 nearest = site_nearest(site, self->edges, self->at);
    *distance = plane_distance(nearest, self->at);
    return plane_direction(*distance > 0.5f ? nearest : site->centre, self->at);
}

INLINE int escape_stop(Self self)
{
    return self->temper->first_stop + self->sites[self->mind->site].first_spot;
}

INLINE void escape(Self self)
{
    begin_errand(self, escape_stop(self), self->sites[self->mind->site].centre);
    self->mind->state = MIND_ESCAPING;
}

static void shelter(Self self, float2 way, float distance)
{
    int own = self->errands.first_own_stop + self->id;
    float aside = FAN * (2 * chance(self->mind->own_key, FOR_RUNNING, 1) - 1);
    way = plane_direction(0.0f, way + aside * plane_left_perp(way));
    if (distance <= 2 + RUN_ON)
        self->journey->speed = MAX_OF(TROT, self->mind->speed);
    self->mind->until = self->time + 1 + distance / self->journey->speed;
    float open = distance * open_share(self, escape_stop(self), self->at + way * distance);
    self->stops[own] = (Stop){.point = self->at + way * MAX_OF(open - 1, 0.0f),
                              .kind = STOP_POINT,
                              .route = self->stops[escape_stop(self)].route,
                              .slack = BLIND_RUN};
    begin_errand(self, own, self->sites[self->mind->site].centre);
    self->mind->state = MIND_SHELTERING;
}

static void take_flight(Self self, int index)
{
    global Journey *journey = self->journey;
    global Mind *mind = self->mind;
    bool was_walking = mind->state == MIND_FREE && journey->stop < journey->end_stop;
    resume_journey(self);
    float speed =
        SLOWEST_FLIGHT + (FASTEST_FLIGHT - SLOWEST_FLIGHT) * chance(mind->key, FOR_RUNNING, -1);
    journey->speed = MAX_OF(speed, mind->speed);
    journey->action = self->errands.flee;
    mind->site = index;
    mind->state = MIND_HURRYING;
    float distance;
    float2 away = way_from(self, &self->sites[index], &distance);
    if (!was_walking || plane_dot(journey->way, away) < LEADS_AWAY)
        escape(self);
}

static void go_on_escaping(Self self, float2 away, bool is_safe)
{
    global Mind *mind = self->mind;
    bool has_goal = mind->stop < mind->end_stop && !(mind->flags & JOURNEY_UNCOUNTED);
    bool trapped = self->journey->waypoint == WAYPOINT_UNKNOWN;
    if (!is_safe && !trapped && self->journey->stop < self->journey->end_stop)
        return;
    /* It tries its journey only once, as that may keep leading it back. */
    if (has_goal && (trapped || visits_since(self, mind->site) == MIND_HISTORY)) {
        remember(self, mind->site);
        resume_journey(self);
        mind->state = trapped ? MIND_DASHING : MIND_TRYING;
    } else if (trapped) {
        shelter(self, away, BLIND_RUN * (0.5f + 0.5f * chance(mind->own_key, FOR_RUNNING, 0)));
    } else {
        shelter(self, self->journey->way, 2 + RUN_ON * chance(mind->own_key, FOR_RUNNING, 0));
    }
}

static void go_on_fleeing(Self self)
{
    global Journey *journey = self->journey;
    global Mind *mind = self->mind;
    global const Site *site = &self->sites[mind->site];
    float distance;
    float2 away = way_from(self, site, &distance);
    bool is_safe = distance > site->reach + SAFE_MARGIN - 1;
    bool leads_back = plane_dot(journey->way, away) < LEADS_BACK;
    bool stands = journey->stop == journey->end_stop;
    if (self->time > site->end + LONGEST_DOUBT * chance(mind->key, FOR_LEAVING, mind->site)) {
        calm_down(self, 0);
    } else if (mind->state == MIND_ESCAPING) {
        go_on_escaping(self, away, is_safe);
    } else if (mind->state == MIND_TRYING && leads_back) {
        shelter(self, away, 2 + RUN_ON * chance(mind->own_key, FOR_RUNNING, 0));
    } else if (mind->state == MIND_TRYING || (mind->state != MIND_SHELTERING && is_safe)) {
        calm_down(self, 0);
    } else if (mind->state == MIND_HURRYING && (stands || leads_back)) {
        escape(self);
    } else if (mind->state == MIND_SHELTERING && (stands || self->time > mind->until) &&
               journey->action != self->errands.watch) {
        journey->stop = journey->end_stop;
        journey->action = self->errands.watch;
        *self->due = 0;
    }
}
