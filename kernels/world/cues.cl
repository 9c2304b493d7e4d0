/* How a cue reaches an agent. A firing passes each agent once, when its ripple gets there. If the
 * agent is among those whom it is for, it reacts after its own delay. */
#include "kernels/world/pursuit.cl"

#define FULL_TURN 6.2831853f
#define RIPPLE_MARGIN 0.7f /* of the time until a ripple is due: the agent may walk towards it */
#define TOP_SPEED 15.0f    /* m/s, of any agent */

INLINE bool outline_holds(global const Outline *outline, global const LayerSegment *edges,
                          float2 at, int layer)
{
    return outline->edge_count == 0 ||
           (at.x >= outline->box.from.x && at.x <= outline->box.to.x &&
            at.y >= outline->box.from.y && at.y <= outline->box.to.y &&
            layer_encloses(edges + outline->first_edge, outline->edge_count, at, layer));
}

INLINE bool has_trigger(global const Listener *listener)
{
    return listener->enter.edge_count > 0 || listener->near.kind != SUBJECT_NONE;
}

/* Seconds after its firing. One that runs round has its speed on the circle through its start. */
static float ripple_lag(global const Listener *listener, float2 at)
{
    if (listener->ripple_speed == 0)
        return 0;
    if (!listener->runs_round)
        return plane_distance(listener->ripple_from, at) / listener->ripple_speed;
    float2 start = listener->ripple_from - listener->ripple_around;
    float2 here = at - listener->ripple_around;
    float angle = atan2(plane_cross(here, start), plane_dot(here, start));
    return (angle < 0 ? angle + FULL_TURN : angle) * sqrt(plane_dot(start, start)) /
           listener->ripple_speed;
}

/* Until when an agent can sleep, if a ripple is due where it now stands at that time. */
INLINE float ripple_alarm(global const Listener *listener, float now, float due)
{
    float outrun = listener->ripple_speed / (listener->ripple_speed + TOP_SPEED);
    return now +
           (due - now) * (listener->runs_round ? RIPPLE_MARGIN : MAX_OF(RIPPLE_MARGIN, outrun));
}

/* By its group and by chance, wherever it is. */
INLINE bool chooses(global const Listener *listener, global const int *lists, int group, uint key,
                    int number)
{
    return lists[listener->first_group + group] &&
           random_draw(key ^ listener->key, FOR_NOTICING, number) < listener->chance;
}

INLINE bool is_chosen(Self self, global const Listener *listener, int number)
{
    return chooses(listener, self->lists, self->own->parameters, self->own->key, number);
}

INLINE bool is_meant(Self self, global const Listener *listener, int number)
{
    return is_chosen(self, listener, number) &&
           outline_holds(&listener->area, self->edges, self->at, self->layer);
}

INLINE void expect(Self self, int index, float time, int number, bool interrupts)
{
    global const Listener *listener = &self->listeners[index];
    global Hearing *hearing = &self->hearings[index];
    hearing->due = time + random_amount(listener->delay.mean, listener->delay.spread,
                                        self->own->key ^ listener->key, FOR_REACTING, number);
    hearing->flags = (hearing->flags & ~HEARING_INTERRUPTS) | (interrupts ? HEARING_INTERRUPTS : 0);
}

static void start_cue(Self self, int index)
{
    global const Listener *listener = &self->listeners[index];
    global BehaviourState *own = self->own;
    if (listener->row == NO_ROW || own->listener == index)
        return;
    own->braves = is_fleeing(self);
    own->site = own->bid = -1;
    resume_journey(self);
    if (listener->resumes)
        save_journey(self);
    interrupt(self, listener->row);
    own->listener = index;
    if (!listener->resumes)
        own->suspended.row = NO_ROW;
}

INLINE bool awaits(Self self, int row, int listener)
{
    return row != NO_ROW && self->rows[row].until == listener;
}

static void react_if_due(Self self, int index)
{
    global Hearing *hearing = &self->hearings[index];
    global BehaviourState *own = self->own;
    if (!has_come(self, hearing->due))
        return;
    hearing->due = FOR_EVER;
    bool is_kept = self->listeners[index].latches;
    for (int i = 0; i < TIMED_OVERLAYS; i++) {
        if (!awaits(self, own->overlays[i].row, index))
            continue;
        own->overlays[i].row = NO_ROW;
        is_kept = false;
    }
    if (is_kept || awaits(self, own->step.row, index) || awaits(self, own->suspended.row, index))
        hearing->flags |= HEARING_LATCHED;
    if (hearing->flags & HEARING_INTERRUPTS)
        start_cue(self, index);
}

/* A cue with a trigger interrupts only the agent who sets it off. To the rest, `enter` is a signal.
 */
static void hear_firings(Self self, int index)
{
    global const Listener *listener = &self->listeners[index];
    global const Signal *signal = &self->signals[listener->signal];
    global Hearing *hearing = &self->hearings[index];
    if (!listener->is_heard)
        return;
    hearing->heard = MAX_OF(hearing->heard, signal->count - CUE_HISTORY);
    while (hearing->heard < signal->count && hearing->due == FOR_EVER) {
        if (!has_trigger(listener) && !is_chosen(self, listener, hearing->heard)) {
            hearing->heard++;
            continue;
        }
        float time = signal->times[hearing->heard % CUE_HISTORY] + ripple_lag(listener, self->at);
        if (!has_come(self, time)) {
            wake_by(self, ripple_alarm(listener, self->time, time));
            return;
        }
        int number = hearing->heard++;
        if (has_trigger(listener) || is_meant(self, listener, number))
            expect(self, index, time, number,
                   !has_trigger(listener) && time >= self->own->entered_at);
        react_if_due(self, index);
    }
}

/* Takes the result of this round's test of a trigger. */
static void hear_trigger(Self self, int index, bool holds)
{
    global const Listener *listener = &self->listeners[index];
    global Hearing *hearing = &self->hearings[index];
    hearing->flags = (hearing->flags & ~HEARING_INSIDE) | (holds ? HEARING_INSIDE : 0);
    bool is_pending = hearing->due < FOR_EVER && (hearing->flags & HEARING_INTERRUPTS);
    if (!holds || is_pending || !is_meant(self, listener, self->round))
        return;
    atomic_or(&self->signals[listener->signal].is_asked, 1);
    expect(self, index, self->time, self->round, true);
}

static void hear_cues(Self self)
{
    for (int i = 0; i < self->sizes.listener_count; i++) {
        react_if_due(self, i);
        hear_firings(self, i);
        wake_by(self, self->hearings[i].due);
    }
}

/* Whether the cue that ends a row has come. It ends only one. */
INLINE bool takes_cue(Self self, int listener)
{
    if (listener < 0 || !(self->hearings[listener].flags & HEARING_LATCHED))
        return false;
    self->hearings[listener].flags &= ~HEARING_LATCHED;
    return true;
}

INLINE bool is_over(Self self, global const Step *step)
{
    return has_come(self, step->ends_at) || takes_cue(self, self->rows[step->row].until);
}
