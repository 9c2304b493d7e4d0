/* Running from an event: on one's own journey if that leads away, and otherwise out of its reach,
 * to wait there until it is over. */
#include "kernels/world/spots.cl"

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

INLINE int escape(Self self)
{
    begin_subgoal(self, escape_stop(self), self->sites[self->own->site].centre);
    return ROW_ESCAPE;
}

static int shelter(Self self, float2 way, float distance)
{
    float aside = FAN * (2 * random_draw(self->own->own_key, FOR_RUNNING, 1) - 1);
    way = plane_direction(0.0f, way + aside * plane_left_perp(way));
    if (distance <= 2 + RUN_ON)
        self->journey->speed = MAX_OF(TROT, self->own->speed);
    self->own->until = self->time + 1 + distance / self->journey->speed;
    int layer;
    float open = distance * open_share(self, escape_stop(self), self->at + way * distance, &layer);
    float2 point = self->at + way * MAX_OF(open - 1, 0.0f);
    open_share(self, escape_stop(self), point, &layer);
    save_journey(self);
    set_out_for(self, point, layer, escape_stop(self), BLIND_RUN, JOURNEY_STAYS);
    set_gaze(self, self->sites[self->own->site].centre);
    return ROW_SHELTER;
}

static void start_fleeing(Self self, int index)
{
    global Journey *journey = self->journey;
    global BehaviourState *own = self->own;
    bool was_walking = !is_interrupted(self) && is_walking(self);
    resume_journey(self);
    float speed =
        MIN_FLEE_SPEED + (MAX_FLEE_SPEED - MIN_FLEE_SPEED) * random_draw(own->key, FOR_RUNNING, -1);
    journey->speed = MAX_OF(speed, own->speed);
    journey->action = self->sizes.flee;
    own->site = index;
    float distance;
    float2 away = way_from(self, &self->sites[index], &distance);
    interrupt(self, was_walking && plane_dot(journey->way, away) >= LEADS_AWAY ? ROW_HURRY
                                                                               : escape(self));
}

/* The danger as one who flees finds it. */
typedef struct {
    float2 away;
    bool is_safe, leads_back;
} Danger;

/* False if a row of the flight has nothing to do in this round, or the event is over. */
static bool weigh_danger(Self self, bool begins, private Danger *danger)
{
    if (begins || !self->polls)
        return false;
    global const Site *site = &self->sites[self->own->site];
    float delay = MAX_RETURN_DELAY * random_draw(self->own->key, FOR_LEAVING, self->own->site);
    if (self->time > site->end + delay) {
        resume(self, 0);
        return false;
    }
    float distance;
    danger->away = way_from(self, site, &distance);
    danger->is_safe = distance > site->reach + SAFE_MARGIN - 1 || !site_is_on_floor(site, self->z);
    danger->leads_back = plane_dot(self->journey->way, danger->away) < LEADS_BACK;
    return true;
}

OPERATION(do_hurry)
{
    Danger danger;
    if (!weigh_danger(self, begins, &danger))
        return STAY;
    if (danger.is_safe)
        return resume(self, 0);
    return !is_walking(self) || danger.leads_back ? escape(self) : STAY;
}

OPERATION(do_dash)
{
    Danger danger;
    return weigh_danger(self, begins, &danger) && danger.is_safe ? resume(self, 0) : STAY;
}

OPERATION(do_escape)
{
    Danger danger;
    if (!weigh_danger(self, begins, &danger))
        return STAY;
    global BehaviourState *own = self->own;
    bool has_goal = own->stop < own->end_stop && self->rows[own->suspended.row].op == OP_GO;
    bool trapped = self->journey->waypoint == WAYPOINT_UNKNOWN;
    if (!danger.is_safe && !trapped && is_walking(self))
        return STAY;
    /* It tries its journey only once, as that may keep leading it back. */
    if (has_goal && (trapped || visits_since(self, own->site) == VISIT_HISTORY)) {
        remember(self, own->site);
        resume_journey(self);
        return trapped ? ROW_DASH : ROW_TRY;
    }
    float draw = random_draw(own->own_key, FOR_RUNNING, 0);
    return trapped ? shelter(self, danger.away, BLIND_RUN * (0.5f + 0.5f * draw))
                   : shelter(self, self->journey->way, 2 + RUN_ON * draw);
}

OPERATION(do_try)
{
    Danger danger;
    if (!weigh_danger(self, begins, &danger))
        return STAY;
    if (!danger.leads_back)
        return resume(self, 0);
    return shelter(self, danger.away, 2 + RUN_ON * random_draw(self->own->own_key, FOR_RUNNING, 0));
}

OPERATION(do_shelter)
{
    Danger danger;
    if (weigh_danger(self, begins, &danger) &&
        (!is_walking(self) || self->time > self->own->until)) {
        halt(self);
        set_action(self, self->sizes.watch);
    }
    return STAY;
}
