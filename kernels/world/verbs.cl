/* The operations that need no tables of their own. See also visits.cl, flee.cl, pursuit.cl,
 * layers.cl and queues.cl. The interpreter itself ends a row at its `time` or its cue. */
#include "kernels/world/visits.cl"

OPERATION(do_stand)
{
    if (begins) {
        halt(self);
        self->own->listener = -1;
    }
    heed_places(self, false);
    return STAY;
}

OPERATION(do_resume)
{
    return resume(self, 0);
}

OPERATION(do_go)
{
    Leg leg = self->legs[self->own->first_leg + row->argument];
    if (leg.stop == leg.end_stop)
        return self->rows[row->next].op == OP_LEAVE ? self->parameters->last_row : row->next;
    if (begins) {
        set_out(self, leg.stop, leg.end_stop, row->flags);
        self->own->watched = NO_ROW;
        self->journey->gaze = self->parameters->gaze;
        if (!self->parameters->has_gaze)
            self->journey->flags &= ~JOURNEY_HAS_GAZE;
    }
    if (!is_walking(self))
        return row->next;
    heed_places(self, false);
    return STAY;
}

/* Also `wait` and a timed `look`, which play no state. One who is on its way back to its spot
 * finishes that. */
OPERATION(do_play)
{
    if (begins)
        halt(self);
    return STAY;
}

OPERATION(do_fall)
{
    halt(self);
    /* The seated rise first. */
    if ((*self->status & STATUS_IN_ROW) && self->sitters[self->id].phase != SITTER_STANDING)
        return STAY;
    self->journey->flags &= ~JOURNEY_HAS_GAZE;
    *self->status |= STATUS_FALLEN;
    *self->due = 0;
    return STAY;
}

OPERATION(do_fire)
{
    atomic_or(&self->signals[row->argument].is_asked, 1);
    return row->next;
}

OPERATION(do_branch)
{
    return random_draw(self->own->key, FOR_CHOOSING, self->own->steps_begun) < row->chance
               ? row->argument
               : row->next;
}

/* A lap that took no time is not repeated until something may have changed. */
OPERATION(do_repeat)
{
    if (self->own->lap_round == self->round || (!begins && !self->polls)) {
        halt(self);
        wake_by(self, self->time);
        return STAY;
    }
    self->own->lap_round = self->round;
    return row->next;
}

OPERATION(do_leave)
{
    if (!(*self->status & STATUS_ARRIVED))
        atomic_inc(&self->counters[COUNTER_ARRIVED]);
    *self->status = 0;
    return STAY;
}
