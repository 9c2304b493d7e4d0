/* An agent's wishes about its seat: which it takes, when it makes for it, and whether it is to sit
 * or stand there. kernels/crowd/seats.cl carries them out. One who is given anywhere else to go
 * leaves its row first, so no other operation need know of seats. */
#include "kernels/world/agent.cl"

/* Chosen by eye. The costs are in metres of walking. */
#define SEATS_GLANCED 6
#define SEATS_SCANNED 64    /* from each of those, for the first that are free */
#define NEIGHBOUR_COST 4.0f /* of sitting next to a stranger */
#define INSIDE_GAIN 0.5f    /* for each seat that others will not have to pass it for */
#define MAX_INSIDE 8

INLINE int entry_stop(Self self, int seat)
{
    return self->parameters->first_seat_stop + self->seats[seat].entry;
}

INLINE bool can_take(Self self, int seat)
{
    return self->seat_owners[seat] == NOBODY && self->seats[seat].entry != NO_ENTRY &&
           self->stops[entry_stop(self, seat)].district == self->own->district;
}

/* The first of so many free seats side by side, from the `start`th of the row's seating on. */
static int find_free_seats(Self self, global const Row *row, int start, int wanted)
{
    int run = 0;
    for (int i = 0; i < MIN_OF(SEATS_SCANNED, row->count + wanted - 1); i++) {
        int seat = row->argument + (start + i) % row->count;
        run = can_take(self, seat) ? run + 1 : 0;
        if (run == wanted)
            return seat + 1 - wanted;
        run = seat + 1 == self->seats[seat].row_end ? 0 : run;
    }
    return NO_SEAT;
}

static float cost_of_seats(Self self, int first, int count)
{
    global const Seat *seat = &self->seats[first];
    int neighbours =
        (first > 0 && seat[-1].row_end > first && self->seat_owners[first - 1] != NOBODY) +
        (first + count < seat->row_end && self->seat_owners[first + count] != NOBODY);
    return plane_distance(self->at, seat->at) + NEIGHBOUR_COST * neighbours -
           INSIDE_GAIN * MIN_OF((int)abs(first - seat->first), MAX_INSIDE);
}

static int choose_seats(Self self, global const Row *row, int wanted)
{
    int best = NO_SEAT;
    float cheapest = FLT_MAX;
    for (int i = 0; i < SEATS_GLANCED && row->count > 0; i++) {
        uint draw =
            thr_hash(thr_hash(self->own->own_key, FOR_SPOT), self->round * SEATS_GLANCED + i);
        int seat = find_free_seats(self, row, draw % row->count, wanted);
        float cost = seat == NO_SEAT ? FLT_MAX : cost_of_seats(self, seat, wanted);
        best = cost < cheapest ? seat : best;
        cheapest = MIN_OF(cost, cheapest);
    }
    return best;
}

/* For all of its party who have none, if they can sit together. See claim_seats(). */
static void bid_for_seats(Self self, global const Row *row)
{
    global Sitter *sitter = &self->sitters[self->id];
    int leader = self->own->leader;
    int itself = 1 << (self->id - leader);
    sitter->party = itself;
    for (int i = 0; i < self->own->companions; i++)
        sitter->party |= (self->sitters[leader + i].seat == NO_SEAT) << i;
    sitter->bid = choose_seats(self, row, popcount(sitter->party));
    if (sitter->bid == NO_SEAT && sitter->party != itself) {
        sitter->party = itself;
        sitter->bid = choose_seats(self, row, 1);
    }
    if (sitter->bid == NO_SEAT)
        return;
    for (int i = 0; i < popcount(sitter->party); i++)
        atomic_min(&self->seat_bids[sitter->bid + i], self->id);
    atomic_min(&self->seat_bids[self->sizes.seat_count + leader], self->id);
}

INLINE bool is_on_seat(global const Sitter *sitter)
{
    return sitter->phase == SITTER_LOWERING || sitter->phase == SITTER_SEATED;
}

/* Its time runs while it waits for a seat to come free, and starts again when it sits down. */
OPERATION(do_sit)
{
    global Sitter *sitter = &self->sitters[self->id];
    global Step *step = &self->own->step;
    if (begins) {
        halt(self);
        self->own->watched = NO_ROW;
        sitter->stay = row->time.mean < FOR_EVER ? MAX_OF(step->ends_at - self->time, 1e-3f) : 0;
        sitter->flags = (sitter->flags & ~SITTER_HAS_SAT) | SITTER_IN_STEP;
    }
    if (sitter->seat < row->argument || sitter->seat >= row->argument + row->count) {
        sitter->flags &= ~SITTER_BELONGS;
        *self->status &= ~STATUS_SETTLED;
        if (sitter->seat == NO_SEAT && (begins || self->polls))
            bid_for_seats(self, row);
        wake_by(self, self->time);
        return STAY;
    }
    sitter->flags |= SITTER_BELONGS;
    if (sitter->stay > 0)
        step->ends_at = is_on_seat(sitter) ? self->time + sitter->stay : FOR_EVER;
    if (!is_on_seat(sitter))
        return STAY;
    sitter->stay = 0;
    if (step->ends_at == FOR_EVER && row->until < 0 && !(*self->status & STATUS_ARRIVED)) {
        atomic_inc(&self->counters[COUNTER_ARRIVED]);
        *self->status |= STATUS_ARRIVED;
    }
    return STAY;
}

INLINE bool is_sit(Self self, int row)
{
    return row != NO_ROW && self->rows[row].op == OP_SIT;
}

/* One whose `sit` is over stays down for any `play` that follows it at once. */
static bool is_to_stand(Self self, int flags)
{
    global const Row *row = &self->rows[self->own->step.row];
    bool plays = row->op == OP_PLAY && row->argument != 0;
    return row->op == OP_FALL || (plays && (row->flags & PLAY_STANDING)) ||
           ((flags & SITTER_HAS_SAT) && (!plays || (flags & SITTER_STANDS)));
}

/* Runs after its rows, in a scene in which anyone sits. */
static void mind_seat(Self self)
{
    global Sitter *sitter = &self->sitters[self->id];
    global BehaviourState *own = self->own;
    int flags = sitter->flags;
    if ((flags & SITTER_IN_STEP) && !is_sit(self, own->step.row) &&
        !is_sit(self, own->suspended.row))
        flags = (flags & ~SITTER_IN_STEP) | SITTER_HAS_SAT;
    if (sitter->seat == NO_SEAT) {
        sitter->flags = flags & SITTER_IN_STEP;
        return;
    }
    global const Seat *seat = &self->seats[sitter->seat];
    int stop = entry_stop(self, sitter->seat);
    bool is_away = sitter->phase == SITTER_AWAY;
    bool is_free = !is_interrupted(self) || is_sit(self, own->step.row);
    bool goes_elsewhere = is_walking(self) && self->journey->end_stop != stop + 1;
    if (is_free &&
        (goes_elsewhere || own->step.row == ROW_WANDER || (is_away && (flags & SITTER_HAS_SAT))))
        flags &= ~SITTER_BELONGS;
    bool comes = is_free && (flags & SITTER_BELONGS);
    if (comes && is_away && !is_walking(self))
        set_out(self, stop, stop + 1, JOURNEY_UNCOUNTED);
    flags = (flags & ~(SITTER_COMES | SITTER_STANDS)) | (comes ? SITTER_COMES : 0) |
            (is_to_stand(self, flags) ? SITTER_STANDS : 0);
    if (flags != sitter->flags)
        *self->status &= ~STATUS_SETTLED;
    sitter->flags = flags;
    sitter->lapses_at = *self->status == 0 ? 0 : sitter->lapses_at;
    own->posture = is_on_seat(sitter) ? self->sizes.sit | ACTION_SEAT(seat->height) : 0;
}
