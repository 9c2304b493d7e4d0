#include "motion/match/layers.h"

#include "motion/match/gesture-clips.h"
#include "sim/scene/actions.h"

#define USUAL_SEAT 0.45f   /* metres */
#define SAME_SEAT 0.02f    /* metres within which one who sat has not moved */
#define STAYING_SPEED 0.3f /* m/s */
#define FIRST_ROUND 0.15   /* seconds within which a script's first step shows in a track */

typedef struct {
    const ThrMotionDatabase *database;
    const ThrActionTable *actions;
} Sorter;

static int state_of(const Sorter *sorter, guint named)
{
    return named >= THR_ACTION_NAMED
               ? thr_states_find(sorter->database->states, sorter->actions->names->pdata[named])
               : -1;
}

static ThrStateLayer layer_of(const Sorter *sorter, guint named)
{
    int state = state_of(sorter, named);
    return state >= 0 ? sorter->database->gestures->states[state]
                      : (ThrStateLayer){.upright = TRUE};
}

static gboolean is_sitting(const Sorter *sorter, guint named)
{
    return g_str_equal(sorter->actions->names->pdata[named], "sit");
}

/* A gesture whose only takes walk along cannot be played whole by one who `stays`. */
static gboolean serves_as_gesture(const Sorter *sorter, ThrAction action, gboolean stays)
{
    ThrStateLayer state = layer_of(sorter, action.state);
    const ThrActionType *type = thr_action_type(sorter->actions->names->pdata[action.state]);
    return state.layer == THR_LAYER_GESTURE || (state.needs_seat && action.seat_height == 0) ||
           (state.travels && type->gesture && stays);
}

/* Moves a state to the layer in which the character has clips for it. */
static ThrAction sort_action(const Sorter *sorter, ThrAction action, gboolean stays)
{
    if (action.state >= THR_ACTION_NAMED && serves_as_gesture(sorter, action, stays)) {
        action.gesture = action.state;
        action.state = THR_ACTION_MOVE;
        return action;
    }
    if (action.gesture == 0)
        return action;
    ThrStateLayer played = layer_of(sorter, action.gesture);
    gboolean has_arms = sorter->database->gestures->joint_count > 0;
    gboolean is_base = action.state == THR_ACTION_MOVE
                           ? played.travels || played.layer == THR_LAYER_AUTO || !has_arms
                           : played.layer == THR_LAYER_SEATED && is_sitting(sorter, action.state);
    if (is_base) {
        action.state = action.gesture;
        action.gesture = 0;
    }
    return action;
}

static float distance(const ThrTrackSample *one, const ThrTrackSample *other)
{
    return hypotf(one->x - other->x, one->y - other->y);
}

static guint run_end(const ThrTrack *track, guint first)
{
    guint end = first + 1;
    while (end < track->count && track->samples[end].action == track->samples[first].action)
        end++;
    return end;
}

/* A table has one name for each row, so a gesture hides the `sit` beneath it. One who was sitting
 * just before, or is just after, and has not moved, is still on the seat. `seat` is the state of
 * the run before if that was seated, and is brought up to date. */
static ThrAction read_action(const Sorter *sorter, const ThrTrack *track, guint first, guint end,
                             guint *seat)
{
    const ThrTrackSample *samples = track->samples;
    ThrAction action = thr_action_unpack(samples[first].action);
    guint beneath =
        *seat && distance(&samples[first - 1], &samples[end - 1]) < SAME_SEAT ? *seat : 0;
    if (first == 0 && end < track->count && samples[end].action < sorter->actions->names->len &&
        is_sitting(sorter, samples[end].action) && distance(samples, &samples[end]) < SAME_SEAT)
        beneath = samples[end].action;
    ThrClipLayer layer = layer_of(sorter, action.state).layer;
    if (beneath && action.state != beneath && action.seat_height == 0 &&
        (layer == THR_LAYER_GESTURE || layer == THR_LAYER_SEATED)) {
        action.gesture = action.state;
        action.state = beneath;
    }
    *seat = action.seat_height == 0 && is_sitting(sorter, action.state) ? action.state : 0;
    return action;
}

static ThrLayerSpell spell_of(const Sorter *sorter, ThrAction action)
{
    ThrStateLayer base = layer_of(sorter, action.state);
    gboolean plays = base.upright && layer_of(sorter, action.gesture).layer != THR_LAYER_AUTO &&
                     sorter->database->gestures->joint_count > 0;
    const char *name = sorter->actions->names->pdata[action.state];
    float usual_seat = base.layer == THR_LAYER_SEATED ? USUAL_SEAT : 0;
    return (ThrLayerSpell){.gesture = plays ? state_of(sorter, action.gesture) : -1,
                           .gaze = action.gaze,
                           .seat_height = action.seat_height > 0 ? action.seat_height : usual_seat,
                           .upright = base.upright,
                           .is_free = action.gesture == 0 &&
                                      (action.state == THR_ACTION_MOVE ||
                                       is_sitting(sorter, action.state) ||
                                       g_str_equal(name, "browse") || g_str_equal(name, "watch"))};
}

/* One who is told to look or to clap from the start is already doing so. */
static void begin_at_once(GArray *spells)
{
    ThrLayerSpell *first = (ThrLayerSpell *)spells->data;
    if (spells->len < 2 || first->end > FIRST_ROUND || first->gesture >= 0 || first->gaze > 0)
        return;
    first[1].start = first->start;
    g_array_remove_index(spells, 0);
}

ThrTrackSample *thr_layers_split(const ThrPerformance *performance, const ThrTrack *track,
                                 double fps, const ThrActionTable *actions, GArray *spells)
{
    Sorter sorter = {performance->database, actions};
    ThrTrackSample *bases = NULL;
    guint seat = 0;
    for (guint first = 0, end; first < track->count; first = end) {
        end = run_end(track, first);
        gboolean stays = distance(&track->samples[first], &track->samples[end - 1]) * fps <
                         STAYING_SPEED * (end - first);
        ThrAction action = read_action(&sorter, track, first, end, &seat);
        action = sort_action(&sorter, action, stays);
        ThrLayerSpell spell = spell_of(&sorter, action);
        spell.start = first > 0 ? (float)((first - 0.5) / fps) : -THR_LAYERS_ALWAYS;
        spell.end = end < track->count ? (float)((end - 0.5) / fps) : THR_LAYERS_ALWAYS;
        g_array_append_val(spells, spell);

        guint32 base =
            thr_action_pack((ThrAction){.state = action.state, .seat_height = action.seat_height});
        if (base == track->samples[first].action)
            continue;
        if (!bases)
            bases = g_memdup2(track->samples, track->count * sizeof *bases);
        for (guint i = first; i < end; i++)
            bases[i].action = base;
    }
    if (!performance->live)
        begin_at_once(spells);
    return bases;
}
