#include "motion/match/actions.h"

#include "motion/match/stance.h"

#define MAX_HURRY 1.2f
#define STANDING_HIPS 0.9f /* of the leg's length, above the ground */

int thr_actions_find(const ThrRepertoire *repertoire, int state, ThrPart part)
{
    for (guint i = 0; i < repertoire->action_count; i++) {
        if (repertoire->actions[i].state == state && repertoire->actions[i].part == part)
            return (int)i;
    }
    return -1;
}

static guint action_for(ThrRepertoire *repertoire, int state, ThrPart part)
{
    int found = thr_actions_find(repertoire, state, part);
    if (found >= 0)
        return found;
    repertoire->actions[repertoire->action_count] = (ThrAction){state, part};
    return repertoire->action_count++;
}

/* The states "sit_enter" and "sit_leave" are the ways into and out of "sit". */
static guint action_of(ThrRepertoire *repertoire, const ThrReel *reel)
{
    if (!reel->traits.marked)
        return action_for(repertoire, -1, THR_PART_MAIN);
    const char *name = reel->clip->state;
    gboolean enters = g_str_has_suffix(name, "_enter");
    if (!enters && !g_str_has_suffix(name, "_leave"))
        return action_for(repertoire, (int)reel->state, THR_PART_MAIN);
    g_autofree char *stem = g_strndup(name, strlen(name) - strlen("_enter"));
    return action_for(repertoire, (int)thr_states_add(repertoire->states, stem),
                      enters ? THR_PART_ENTER : THR_PART_LEAVE);
}

static void add_piece(ThrRepertoire *repertoire, GArray *pieces, ThrPiece piece)
{
    piece.shape.kind = thr_shape_kind(piece.action, piece.manner);
    repertoire->actions[piece.action].has[piece.manner] = TRUE;
    g_array_append_val(pieces, piece);
}

static ThrPiece step_piece(const ThrReel *reel, const ThrStep *step, guint action)
{
    const ThrClip *clip = reel->clip;
    ThrPiece piece = {reel, step, action, (ThrManner)step->side, -1, .grips = TRUE};
    float middle = (step->start + step->land) / 2;
    ThrSpot frame = thr_clip_root(clip, middle * clip->rate);
    for (int point = 0; point < THR_SHAPE_POINTS; point++) {
        ThrSpot root = thr_clip_root(clip, (middle + thr_shape_moment(point)) * clip->rate);
        thr_shape_set(&piece.shape, point, thr_spot_seen(frame, root));
    }
    piece.shape.pace = logf(step->land - step->start);
    /* A cycle bears being hurried better than the gestures of a start or a turn. */
    piece.shape.pace_weight = clip->loops ? 0.05f : 0.6f;
    /* Starts, stops and actions are of no one gait, so their steps tell by their own flight. */
    piece.shape.running = reel->traits.runs || (step->flies && (!clip->loops || action > 0));
    return piece;
}

/* Hand-keyed runs may kick the heels up to the hips, or hang in the air, which cannot be stretched
 * to another stride without a snap. */
static gboolean is_outlandish(const ThrLimb *limb, const ThrStep *step)
{
    float highest = 0;
    for (int i = 0; i <= THR_CURVE_SPANS; i++)
        highest = MAX(highest, step->clearance.values[i]);
    return !thr_limb_rolls(limb) ||
           (step->flies && (highest > 0.42f * limb->length || step->length > 4.5f * limb->length));
}

/* One answer for a whole clip, so that both feet agree. Only plain going ahead has a standard. */
static float own_pace(const ThrRepertoire *repertoire, const ThrReel *reel, const GArray *steps)
{
    if (reel->traits.marked)
        return 0;
    float seconds = 0;
    for (guint i = 0; i < steps->len; i++) {
        const ThrStep *step = &g_array_index(steps, ThrStep, i);
        if (reel->loops &&
            step->move.at.z < 0.25f * repertoire->leg_length + fabsf(step->move.at.x))
            return 0;
        seconds += is_outlandish(&repertoire->limbs[step->side], step) ? INFINITY
                                                                       : step->land - step->start;
    }
    return seconds / steps->len / MAX_HURRY;
}

static void add_steps(ThrRepertoire *repertoire, GArray *pieces, const ThrReel *reel, GArray *steps)
{
    const ThrClip *clip = reel->clip;
    guint first = pieces->len;
    for (guint i = 0; i < steps->len; i++) {
        const ThrStep *step = &g_array_index(steps, ThrStep, i);
        ThrPiece piece = step_piece(reel, step, action_of(repertoire, reel));
        piece.own_pace = own_pace(repertoire, reel, steps);
        piece.sharpness = thr_reel_sharpness(reel, repertoire->skeleton, step->start, step->land);
        guint before = (i + steps->len - 1) % steps->len;
        float gap = step->start - g_array_index(steps, ThrStep, before).land;
        if (fabsf(clip->loops ? remainderf(gap, thr_clip_seconds(clip)) : gap) < 0.5f / clip->rate)
            piece.previous = (int)(first + before);
        repertoire->actions[piece.action].walks |= piece.shape.running == 0;
        add_piece(repertoire, pieces, piece);
    }
}

/* Of a clip that crosses a hurdle on foot, the two highest steps in a row. A jump gives none. */
static void add_hurdle_steps(ThrRepertoire *repertoire, GArray *pieces, const ThrReel *reel,
                             GArray *steps)
{
    const ThrStep *lead = NULL;
    float highest = 0;
    for (guint i = 0; i + 1 < steps->len; i++) {
        const ThrStep *step = &g_array_index(steps, ThrStep, i);
        float height =
            fminf(thr_curve_at(&step[0].clearance, 0.5f), thr_curve_at(&step[1].clearance, 0.5f));
        if (height > highest && !step[0].flies && !step[1].flies) {
            highest = height;
            lead = step;
        }
    }
    for (int i = 0; lead && i < 2 && highest > reel->traits.hurdle / 3; i++) {
        guint action =
            action_for(repertoire, (int)reel->state, i ? THR_PART_LEAVE : THR_PART_ENTER);
        ThrPiece piece = step_piece(reel, lead + i, action);
        piece.previous = i ? (int)pieces->len - 1 : -1;
        repertoire->actions[action].hurdles = TRUE;
        add_piece(repertoire, pieces, piece);
    }
}

/* Whether it is a gesture made on both feet, beneath which the feet may go their own way. */
static gboolean stands(const ThrRepertoire *repertoire, const ThrReel *reel)
{
    for (guint i = 0; i < reel->clip->frame_count; i++) {
        const gboolean *planted = reel->clip->frames[i].planted;
        if (!planted[THR_LEFT] || !planted[THR_RIGHT] ||
            reel->hips[i].sides[THR_LEFT].y < STANDING_HIPS * repertoire->leg_length)
            return FALSE;
    }
    return TRUE;
}

static void add_whole_clip(ThrRepertoire *repertoire, GArray *pieces, const ThrReel *reel)
{
    ThrPiece piece = {reel, NULL, action_of(repertoire, reel),
                      reel->speed > 0 ? THR_MANNER_TRAVEL : THR_MANNER_STILL, (int)pieces->len};
    const ThrClip *clip = reel->clip;
    float turning = clip->frames[clip->frame_count - 1].yaw / thr_clip_seconds(clip);
    for (int point = 0; point < THR_SHAPE_POINTS && reel->speed > 0; point++) {
        float moment = thr_shape_moment(point);
        vec3s at = thr_turn((vec3s){{0, 0, reel->speed * moment}}, turning * moment / 2);
        thr_shape_set(&piece.shape, point, (ThrSpot){at, turning * moment});
    }
    piece.grips = stands(repertoire, reel);
    g_autofree ThrTransform *mean = thr_reel_mean_pose(reel);
    ThrPart part = repertoire->actions[piece.action].part;
    const ThrTransform *upright =
        thr_clip_pose(clip, part == THR_PART_LEAVE ? clip->frame_count - 1 : 0);
    thr_stance_read(repertoire, part == THR_PART_MAIN ? mean : upright, piece.stance);
    add_piece(repertoire, pieces, piece);
}

/* An action that is done on tiptoe would be spoilt by flat footprints, and is played whole. */
static gboolean takes_footprints(ThrRepertoire *repertoire, const ThrReel *reel,
                                 const GArray *steps)
{
    if (!reel->traits.marked)
        return TRUE;
    for (guint i = 0; i < steps->len; i++) {
        const ThrStep *step = &g_array_index(steps, ThrStep, i);
        if (!step->flies && fabsf(step->flat_pitch) > glm_rad(15))
            return FALSE;
    }
    guint action = action_of(repertoire, reel);
    return repertoire->actions[action].part == THR_PART_MAIN;
}

static void cut_reel(ThrRepertoire *repertoire, GArray *pieces, const ThrReel *reel)
{
    const ThrStateTraits *traits = &reel->traits;
    gboolean stepped = FALSE;
    if (repertoire->skeleton->is_humanoid && !traits->idles &&
        (!traits->marked || reel->speed > 0)) {
        GArray *steps = thr_steps_find(reel->clip, repertoire->skeleton, repertoire->limbs);
        g_ptr_array_add(repertoire->steps, steps);
        if (traits->hurdle > 0)
            add_hurdle_steps(repertoire, pieces, reel, steps);
        else if (takes_footprints(repertoire, reel, steps))
            add_steps(repertoire, pieces, reel, steps);
        stepped = steps->len > 0;
    }
    if (reel == repertoire->reels || traits->marked || traits->idles ||
        (!stepped && reel->speed > 0 && reel->loops))
        add_whole_clip(repertoire, pieces, reel);
}

static void sort_by_kind(ThrRepertoire *repertoire, const GArray *pieces)
{
    g_autofree int *places = g_new(int, pieces->len);
    repertoire->pieces = g_new(ThrPiece, pieces->len);
    repertoire->kind_count = repertoire->action_count * THR_MANNER_COUNT;
    repertoire->kind_starts = g_new(guint, repertoire->kind_count + 1);
    for (guint kind = 0; kind <= repertoire->kind_count; kind++) {
        repertoire->kind_starts[kind] = repertoire->piece_count;
        for (guint i = 0; i < pieces->len; i++) {
            const ThrPiece *piece = &g_array_index(pieces, ThrPiece, i);
            if (piece->shape.kind != kind)
                continue;
            places[i] = (int)repertoire->piece_count;
            repertoire->pieces[repertoire->piece_count++] = *piece;
        }
    }
    for (guint i = 0; i < pieces->len; i++) {
        int *previous = &repertoire->pieces[i].previous;
        *previous = *previous < 0 ? -1 : places[*previous];
    }
}

void thr_actions_cut(ThrRepertoire *repertoire)
{
    repertoire->actions = g_new0(ThrAction, (gsize)repertoire->reel_count * THR_PART_COUNT);
    repertoire->steps = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(ThrPiece));
    for (guint i = 0; i < repertoire->reel_count; i++)
        cut_reel(repertoire, pieces, &repertoire->reels[i]);
    sort_by_kind(repertoire, pieces);
    repertoire->has_footprints = thr_action_steps(&repertoire->actions[0]);
    for (guint i = 0; i < repertoire->piece_count; i++) {
        ThrPiece *piece = &repertoire->pieces[i];
        piece->grips = repertoire->has_footprints &&
                       (piece->grips || thr_action_steps(&repertoire->actions[piece->action]));
    }
}
