/* What an agent shows in the tracks: a base, and the gesture and the gaze that are laid over it. */
#include "kernels/world/cues.cl"

OPERATION(do_overlay)
{
    if (row->count == OVERLAY_LASTING_GAZE)
        self->own->lasting_gaze = row->argument;
    else
        self->own->overlays[row->count] = self->own->step;
    return row->next;
}

/* Its fields of the action, or 0 once it is over. */
INLINE int keep_overlay(Self self, global Step *overlay)
{
    if (overlay->row != NO_ROW && is_over(self, overlay))
        overlay->row = NO_ROW;
    if (overlay->row == NO_ROW)
        return 0;
    wake_by(self, overlay->ends_at);
    return self->rows[overlay->row].argument;
}

/* Visits and flights set their own states. Those who flee or fall drop their layers. */
static void show_action(Self self)
{
    global BehaviourState *own = self->own;
    int gesture = keep_overlay(self, &own->overlays[OVERLAY_GESTURE]);
    int gaze = keep_overlay(self, &own->overlays[OVERLAY_GAZE]);
    global const Row *row = &self->rows[own->step.row];
    int state = ACTION_FIELD(self->journey->action, STATE);
    if (self->journey->action & ACTION_MASK(SEAT))
        state = is_fleeing(self) ? self->sizes.flee : 0;
    if (row->op == OP_FALL ? *self->status & STATUS_FALLEN : is_fleeing(self) && !own->posture) {
        set_action(self, row->op == OP_FALL ? row->argument : state);
        return;
    }
    int played = row->op == OP_PLAY && !is_walking(self) ? row->argument : 0;
    if (played & ACTION_MASK(GAZE))
        gaze = played & ACTION_MASK(GAZE);
    played = ACTION_FIELD(played, STATE);
    int base = own->posture ? own->posture : is_visiting(self) ? state : played;
    if (played)
        gesture = own->posture && played <= (int)ACTION_MAX(GESTURE) ? played : 0;
    set_action(self, base | ACTION_BITS(gesture, GESTURE) | (gaze ? gaze : own->lasting_gaze));
}
