/* The behaviour machine: it interprets the table of kernels/world/script.h for every agent.
 *
 * An agent sleeps until its alarm, the end of its journey or the firing of a cue, so one who is
 * simply on its way costs a few loads in a round. */
#include "kernels/world/companions.cl"
#include "kernels/world/layers.cl"
#include "kernels/world/queues.cl"
#include "kernels/world/sit.cl"
#include "kernels/world/sleep.cl"
#include "kernels/world/verbs.cl"

#define MAX_ROWS_AT_ONCE 32 /* in one round; the rest are done in the next */

/* The roll has an entry for each id: 0, or these flags and the agent's slot above them. */
#define ROLL_PRESENT 1
#define ROLL_DUE 2 /* for a route update, so its journey may have ended */
#define ROLL_SHIFT 2

static int operate(Self self, global const Row *row, bool begins)
{
#define CALL(op, function) \
    case op: \
        return function(self, row, begins);
    switch (row->op) {
        FOR_EACH_OP(CALL)
    }
    return STAY;
}

static void begin_row(Self self, global const Row *row)
{
    global BehaviourState *own = self->own;
    own->step.has_begun = true;
    if (own->step.row >= ROW_APPROACH && own->step.row < SHARED_ROWS)
        return;
    own->steps_begun++;
    if (row->time.mean < FOR_EVER)
        own->step.ends_at = self->time + random_amount(row->time.mean, row->time.spread, own->key,
                                                       FOR_TIMING, own->steps_begun);
    take_pace(self, row);
}

/* A rider of an escalator acts on cue, and leaves all that needs the ground until it is off. */
INLINE bool can_do(Self self, int op)
{
    return !(*self->status & STATUS_RIDING) || op == OP_PLAY || op == OP_OVERLAY || op == OP_FIRE ||
           op == OP_BRANCH || op == OP_RESUME;
}

static void run_rows(Self self)
{
    global Step *step = &self->own->step;
    for (int done = 0; done < MAX_ROWS_AT_ONCE; done++) {
        int index = step->row;
        global const Row *row = &self->rows[index];
        if (!can_do(self, row->op))
            return;
        bool begins = !step->has_begun;
        if (begins)
            begin_row(self, row);
        int next = operate(self, row, begins);
        if (step->row != index)
            continue;
        if (next == STAY && !is_over(self, step)) {
            wake_by(self, step->ends_at);
            return;
        }
        move_on(self, next == STAY ? row->next : next);
    }
    wake_by(self, self->time);
}

static void run_agent(Self self)
{
    global BehaviourState *own = self->own;
    *self->alarm = FOR_EVER;
    hear_cues(self);
    if (!(self->polls && notice_events(self)))
        run_rows(self);
    else
        wake_by(self, self->time);
    if (self->sizes.sit)
        mind_seat(self);
    show_action(self);
    if (self->sizes.queue_count > 0 && is_interrupted(self))
        keep_place(self);
    if (own->watched == NO_ROW)
        return;
    if (self->polls && !is_walking(self))
        turn_to(self, &self->rows[own->watched].subject);
    wake_by(self, self->time);
}

/* True if any has changed. */
static bool test_triggers(Self self, int group)
{
    bool changed = false;
    for (int i = 0; i < self->sizes.listener_count; i++) {
        global const Listener *listener = &self->listeners[i];
        if (!has_trigger(listener) || !self->lists[listener->first_group + group])
            continue;
        Sighting seen;
        bool holds =
            outline_holds(&listener->enter, self->edges, self->at, self->layer) &&
            (listener->near.kind == SUBJECT_NONE ||
             find_subject(self, &listener->near, listener->within, &seen) <= listener->within);
        if (holds == ((self->hearings[i].flags & HEARING_INSIDE) != 0))
            continue;
        hear_trigger(self, i, holds);
        changed = true;
    }
    return changed;
}

#define AGENT_CONTEXT(slot, id, group) \
    { \
        .id = id, .at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]), \
        .z = FLOATS(COLUMN_Z)[slot], .heading = FLOATS(COLUMN_HEADING)[slot], \
        .radius = FLOATS(COLUMN_RADIUS)[slot], .layer = INTS(COLUMN_LAYER)[slot], \
        .time = shape.time, .interval = shape.interval, .round = shape.round, .polls = polls, \
        .status = &INTS(COLUMN_STATUS)[slot], .due = &ROUTE_INTS(ROUTE_DUE)[slot], \
        .alarm = &alarms[id].time, .journey = &journeys[id], .own = &behaviours[id], \
        .parameters = &group_parameters[group], .leader = 0, \
        .hearings = hearings + (size_t)id * sizes.listener_count, .stops = stops, .edges = edges, \
        .routes = routes, .triangles = triangles, .nodes = nodes, .sites = sites, .spots = spots, \
        .weights = weights, .site_grid = site_grid, .owners = owners, .bids = bids, \
        .counters = counters, .rows = rows, .legs = legs, .lists = lists, .signals = signals, \
        .listeners = listeners, .censuses = censuses, .census_cells = census_cells, \
        .sightings = sightings, .queues = queues, .queue_points = queue_points, \
        .queuers = queuers, .seats = seats, .sitters = sitters, .seat_owners = seat_owners, \
        .seat_bids = seat_bids, .movers = movers, .mover_knots = mover_knots, .sizes = sizes \
    }

/* It is not inlined, so that those who sleep pay nothing for its set-up. */
static __attribute__((noinline)) void attend(CROWD_PARAMETERS, BEHAVIOUR_PARAMETERS, size_t slot,
                                             int id, int polls, int settles, int tests, int wakes)
{
    int group = alarms[id].group;
    AgentContext self = AGENT_CONTEXT(slot, id, group);
    if (settles) {
        settle_bid(&self);
        return;
    }
    if (!(tests && test_triggers(&self, group)) && !wakes)
        return;
    global BehaviourState *own = self.own;
    own->entered_at = MIN_OF(own->entered_at, shape.time - shape.elapsed - 1e-3f);
    if (own->leader != id && own->companions > 1 &&
        companion_states[own->leader].round == (int)shape.round)
        self.leader = &companion_states[own->leader];
    run_agent(&self);
    /* Riders are not planned for. */
    if (*self.status & STATUS_RIDING)
        ROUTE_INTS(ROUTE_ACTION)[slot] = self.journey->action;
}

/* Tells behave() where those are who can act. The fallen only settle their bids. */
KERNEL void call_roll(CROWD_PARAMETERS, global int *roll, global Alarm *alarms, int settles)
{
    size_t slot = get_global_id(0);
    int status = slot < shape.slots ? INTS(COLUMN_STATUS)[slot] : 0;
    if (status == 0)
        return;
    int id = INTS(COLUMN_ID)[slot];
    if (status & STATUS_RIDING)
        alarms[id].time = alarms[id].test_at = 0;
    if (settles || !(status & STATUS_FALLEN))
        roll[id] = slot << ROLL_SHIFT | ROLL_PRESENT |
                   (ROUTE_INTS(ROUTE_DUE)[slot] <= (int)shape.round ? ROLL_DUE : 0);
}

INLINE void behave_one(CROWD_PARAMETERS, BEHAVIOUR_PARAMETERS, int entry, size_t id, int polls,
                       int settles)
{
    size_t slot = entry >> ROLL_SHIFT;
    polls = polls && !(INTS(COLUMN_STATUS)[slot] & STATUS_RIDING);
    global Alarm *alarm = &alarms[id];
    Sleeper sleeper = {.listeners = listeners,
                       .listener_count = sizes.listener_count,
                       .lists = lists,
                       .alarm = alarm,
                       .at = (float2)(FLOATS(COLUMN_X)[slot], FLOATS(COLUMN_Y)[slot]),
                       .time = shape.time};
    if (*alert == (int)shape.round + 1 && !settles)
        hear_in_sleep(&sleeper, signals, shape.round);
    bool tests = polls && !settles && is_test_due(sizes, alarm, shape.time) &&
                 may_trigger(&sleeper, hearings + id * sizes.listener_count, edges,
                             INTS(COLUMN_LAYER)[slot]);
    bool wakes = (polls && sizes.site_count > 0) || is_ringing(alarm, shape) ||
                 ((entry & ROLL_DUE) && journeys[id].stop == journeys[id].end_stop);
    if (wakes || tests)
        attend(CROWD, BEHAVIOUR_TABLES, slot, id, polls, settles, tests, wakes);
}

/* Each of these would miss the cache in turn. */
INLINE void prefetch_body(CROWD_PARAMETERS, size_t slot)
{
    const int read[] = {COLUMN_STATUS,  COLUMN_X,      COLUMN_Y,     COLUMN_Z,
                        COLUMN_HEADING, COLUMN_RADIUS, COLUMN_LAYER, COLUMN_ROUTE + ROUTE_DUE};
#pragma unroll
    for (int i = 0; i < (int)(sizeof read / sizeof *read); i++)
        PREFETCH((global char *)&FLOATS(read[i])[slot]);
}

/* Runs after the decide phase, on a block of ids, as its large tables are in that order. Where
 * there are sites, it runs again with `settles` set in the rounds in which agents poll, to settle
 * their bids for spots. It leaves the roll empty. */
KERNEL void behave(CROWD_PARAMETERS, BEHAVIOUR_PARAMETERS, global int *roll, uint id_count,
                   int polls, int settles)
{
    size_t first = get_global_id(0) * THR_LANES, end = MIN_OF(first + THR_LANES, id_count);
    bool all_stir = *alert == (int)shape.round + 1 || (polls && sizes.site_count > 0);
    int entries[THR_LANES];
    for (size_t id = first; id < end; id++) {
        global const Alarm *alarm = &alarms[id];
        bool wakes = is_ringing(alarm, shape) || (polls && is_test_due(sizes, alarm, shape.time));
        int entry =
            alarm->group >= 0 && (all_stir || wakes || (roll[id] & ROLL_DUE)) ? roll[id] : 0;
        entries[id - first] = entry;
        roll[id] = 0;
        if (entry == 0)
            continue;
        prefetch_body(CROWD, entry >> ROLL_SHIFT);
        PREFETCH(&journeys[id]);
        PREFETCH(hearings + id * sizes.listener_count);
        if (wakes)
            PREFETCH(&behaviours[id]);
    }
    for (size_t id = first; id < end; id++) {
        if (entries[id - first] != 0)
            behave_one(CROWD, BEHAVIOUR_TABLES, entries[id - first], id, polls, settles);
    }
}
