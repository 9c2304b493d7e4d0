/* Running from an event: on one's own journey if that leads away, and otherwise out of its reach,
 * to wait there until it is over. */
#include "kernels/world/subgoals.cl"

#define LEADS_AWAY 0.15f /* cosines between the way and that straight from the danger */
#define LEADS_BACK (-0.25f)
#define RUN_ON 7.0f     /* metres past safety at most, so that those who stop block nobody */
#define FAN 1.2f        /* the tangent of the angle by which they part from each other there */
#define TROT 1.7f       /* m/s at which they do so */
#define BLIND_RUN 40.0f /* metres, where there is no way out of reach */
#define MAX_RETURN_DELAY 3.0f /* seconds after its end before the last goes back */

INLINE float2 way_from(Self self, global const Site *site, private float *distance)
{
    float2 nearest = site_nearest(site, self->edges, self->at);
    *distance = plane_distance(nearest, self->at);
    return plane_direction(*distance > 0.5f ? nearest : site->centre, self->at);
}

INLINE int escape_stop(Self self)
{
    return self->parameters->first_stop + self->sites[self->own->site].first_spot;
}

INLINE void escape(Self self)
{
    begin_subgoal(self, escape_stop(self), self->sites[self->own->site].centre);
    self->own->state = BEHAVIOUR_ESCAPING;
}

static void shelter(Self self, float2 way, float distance)
{
    int stop = self->site_index.first_own_stop + self->id;
    float aside = FAN * (2 * random_draw(self->own->own_key, FOR_RUNNING, 1) - 1);
    way = plane_direction(0.0f, way + aside * plane_left_perp(way));
    if (distance <= 2 + RUN_ON)
        self->journey->speed = MAX_OF(TROT, self->own->speed);
    self->own->until = self->time + 1 + distance / self->journey->speed;
    int layer;
    float open = distance * open_share(self, escape_stop(self), self->at + way * distance, &layer);
    float2 point = self->at + way * MAX_OF(open - 1, 0.0f);
    open_share(self, escape_stop(self), point, &layer);
    self->stops[stop] = (Stop){.point = point,
                               .kind = STOP_POINT,
                               .layer = layer,
                               .route = self->stops[escape_stop(self)].route,
                               .slack = BLIND_RUN};
    begin_subgoal(self, stop, self->sites[self->own->site].centre);
    self->own->state = BEHAVIOUR_SHELTERING;
}

static void start_fleeing(Self self, int index)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    bool was_walking = own->state == BEHAVIOUR_FREE && journey->stop < journey->end_stop;
    resume_journey(self);
    float speed =
        MIN_FLEE_SPEED + (MAX_FLEE_SPEED - MIN_FLEE_SPEED) * random_draw(own->key, FOR_RUNNING, -1);
    journey->speed = MAX_OF(speed, own->speed);
    journey->action = self->site_index.flee;
    own->site = index;
    own->state = BEHAVIOUR_HURRYING;
    float distance;
    float2 away = way_from(self, &self->sites[index], &distance);
    if (!was_walking || plane_dot(journey->way, away) < LEADS_AWAY)
        escape(self);
}

static void go_on_escaping(Self self, float2 away, bool is_safe)
{
    global BehaviourState *own = self->own;
    bool has_goal = own->stop < own->end_stop && !(own->flags & JOURNEY_UNCOUNTED);
    bool trapped = self->journey->waypoint == WAYPOINT_UNKNOWN;
    if (!is_safe && !trapped && self->journey->stop < self->journey->end_stop)
        return;
    /* It tries its journey only once, as that may keep leading it back. */
    if (has_goal && (trapped || visits_since(self, own->site) == BEHAVIOUR_HISTORY)) {
        remember(self, own->site);
        resume_journey(self);
        own->state = trapped ? BEHAVIOUR_DASHING : BEHAVIOUR_TRYING;
    } else if (trapped) {
        shelter(self, away, BLIND_RUN * (0.5f + 0.5f * random_draw(own->own_key, FOR_RUNNING, 0)));
    } else {
        shelter(self, self->journey->way, 2 + RUN_ON * random_draw(own->own_key, FOR_RUNNING, 0));
    }
}

static void go_on_fleeing(Self self)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    global const Site *site = &self->sites[own->site];
    float distance;
    float2 away = way_from(self, site, &distance);
    bool is_safe = distance > site->reach + SAFE_MARGIN - 1 || !site_is_on_floor(site, self->z);
    bool leads_back = plane_dot(journey->way, away) < LEADS_BACK;
    bool stands = journey->stop == journey->end_stop;
    if (self->time > site->end + MAX_RETURN_DELAY * random_draw(own->key, FOR_LEAVING, own->site)) {
        return_to_journey(self, 0);
    } else if (own->state == BEHAVIOUR_ESCAPING) {
        go_on_escaping(self, away, is_safe);
    } else if (own->state == BEHAVIOUR_TRYING && leads_back) {
        shelter(self, away, 2 + RUN_ON * random_draw(own->own_key, FOR_RUNNING, 0));
    } else if (own->state == BEHAVIOUR_TRYING || (own->state != BEHAVIOUR_SHELTERING && is_safe)) {
        return_to_journey(self, 0);
    } else if (own->state == BEHAVIOUR_HURRYING && (stands || leads_back)) {
        escape(self);
    } else if (own->state == BEHAVIOUR_SHELTERING && (stands || self->time > own->until) &&
               journey->action != self->site_index.watch) {
        journey->stop = journey->end_stop;
        journey->action = self->site_index.watch;
        *self->due = 0;
    }
}
