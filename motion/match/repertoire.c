#include "motion/match/repertoire.h"

#include "motion/match/cadence.h"
#include "motion/match/stance.h"

#define GRAVITY 9.81f
/* People break into a run at this Froude number, v^2 / (g x leg length). */
#define RUN_FROUDE 0.55f

static ThrClip *rest_clip(const ThrSkeleton *skeleton)
{
    ThrClip *clip = thr_clip_new("rest", "idle", 1, 2, skeleton->joint_count);
    clip->loops = TRUE;
    for (guint i = 0; i < 2 * skeleton->joint_count; i++)
        clip->poses[i] = skeleton->joints[i % skeleton->joint_count].rest;
    return clip;
}

/* The character's clips, led by one that needs no mark: the first idle if there is any. */
static GPtrArray *list_clips(ThrRepertoire *repertoire)
{
    GPtrArray *clips = g_ptr_array_new();
    gboolean has_idle = FALSE;
    gboolean has_ordinary = FALSE;
    for (guint i = 0; i < repertoire->character->clips->len; i++) {
        ThrClip *clip = repertoire->character->clips->pdata[i];
        guint state = thr_states_add(repertoire->states, clip->state);
        gboolean idle = g_str_equal(clip->state, "idle");
        gboolean ordinary = !thr_states_is_marked(repertoire->states, state);
        g_ptr_array_insert(clips, (idle && !has_idle) || (ordinary && !has_ordinary) ? 0 : -1,
                           clip);
        has_idle |= idle;
        has_ordinary |= ordinary;
    }
    if (!has_ordinary) {
        repertoire->rest_clip = rest_clip(repertoire->skeleton);
        g_ptr_array_insert(clips, 0, repertoire->rest_clip);
    }
    return clips;
}

static int find_action(const ThrRepertoire *repertoire, int state)
{
    for (guint i = 0; i < repertoire->action_count; i++) {
        if (repertoire->actions[i].state == state)
            return (int)i;
    }
    return -1;
}

static guint action_of(ThrRepertoire *repertoire, const ThrReel *reel)
{
    int state = thr_states_is_marked(repertoire->states, reel->state) ? (int)reel->state : -1;
    int found = find_action(repertoire, state);
    if (found >= 0)
        return found;
    ThrAction *action = &repertoire->actions[repertoire->action_count];
    action->state = state;
    return repertoire->action_count++;
}

static void add_piece(ThrRepertoire *repertoire, GArray *pieces, ThrPiece piece)
{
    piece.shape.kind = thr_shape_kind(piece.action, piece.manner);
    repertoire->actions[piece.action].has[piece.manner] = TRUE;
    g_array_append_val(pieces, piece);
}

/* Starts and stops are of no one gait, so a step tells by its own flight whether it is run. */
static gboolean step_runs(const ThrRepertoire *repertoire, const ThrReel *reel, const ThrStep *step)
{
    return thr_states_runs(repertoire->states, reel->state) || (!reel->clip->loops && step->flies);
}

static void add_steps(ThrRepertoire *repertoire, GArray *pieces, const ThrReel *reel, GArray *steps)
{
    const ThrClip *clip = reel->clip;
    guint first = pieces->len;
    for (guint i = 0; i < steps->len; i++) {
        const ThrStep *step = &g_array_index(steps, ThrStep, i);
        ThrPiece piece = {reel, step, action_of(repertoire, reel), (ThrManner)step->side, -1};
        guint before = (i + steps->len - 1) % steps->len;
        float gap = step->start - g_array_index(steps, ThrStep, before).land;
        if (fabsf(clip->loops ? remainderf(gap, thr_clip_seconds(clip)) : gap) < 0.5f / clip->rate)
            piece.previous = (int)(first + before);

        float middle = (step->start + step->land) / 2;
        ThrSpot frame = thr_clip_root(clip, middle * clip->rate);
        for (int point = 0; point < THR_SHAPE_POINTS; point++) {
            ThrSpot root = thr_clip_root(clip, (middle + thr_shape_moment(point)) * clip->rate);
            thr_shape_set(&piece.shape, point, thr_spot_seen(frame, root));
        }
        piece.shape.pace = logf(step->land - step->start);
        /* A cycle bears being hurried better than the gestures of a start or a turn. */
        piece.shape.pace_weight = clip->loops ? 0.05f : 0.6f;
        piece.shape.running = piece.action == 0 && step_runs(repertoire, reel, step);
        add_piece(repertoire, pieces, piece);
    }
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
    g_autofree ThrTransform *mean = thr_reel_mean_pose(reel);
    thr_stance_read(repertoire, mean, piece.stance);
    add_piece(repertoire, pieces, piece);
}

static void cut_reels(ThrRepertoire *repertoire)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(ThrPiece));
    for (guint i = 0; i < repertoire->reel_count; i++) {
        const ThrReel *reel = &repertoire->reels[i];
        gboolean marked = thr_states_is_marked(repertoire->states, reel->state);
        gboolean idle = g_str_equal(reel->clip->state, "idle");
        gboolean stepped = FALSE;
        if (repertoire->skeleton->is_humanoid && !idle && (!marked || reel->speed > 0)) {
            GArray *steps = thr_steps_find(reel->clip, repertoire->skeleton, repertoire->limbs);
            g_ptr_array_add(repertoire->steps, steps);
            add_steps(repertoire, pieces, reel, steps);
            stepped = steps->len > 0;
        }
        if (i == 0 || marked || idle || (!stepped && reel->speed > 0))
            add_whole_clip(repertoire, pieces, reel);
    }
    repertoire->piece_count = pieces->len;
    repertoire->pieces = (ThrPiece *)g_array_free(pieces, FALSE);
}

static void choose_plain_steps(ThrRepertoire *repertoire)
{
    float least[2] = {INFINITY, INFINITY};
    for (guint i = 0; i < repertoire->piece_count; i++) {
        const ThrPiece *piece = &repertoire->pieces[i];
        if (!piece->step || piece->action > 0)
            continue;
        float odd = fabsf(piece->step->move.at.z / repertoire->leg_length - 0.7f) +
                    fabsf(piece->step->move.yaw) + piece->shape.running;
        if (odd < least[piece->manner]) {
            least[piece->manner] = odd;
            repertoire->plain_steps[piece->manner] = piece->step;
        }
    }
}

ThrRepertoire *thr_repertoire_new(ThrCharacter *character)
{
    ThrRepertoire *repertoire = g_atomic_rc_box_new0(ThrRepertoire);
    repertoire->character = thr_character_ref(character);
    repertoire->skeleton = &character->model->skeleton;
    repertoire->states = thr_states_new();
    repertoire->leg_length = character->model->height / 2;
    for (int side = 0; side < 2 && repertoire->skeleton->is_humanoid; side++) {
        thr_limb_init(&repertoire->limbs[side], repertoire->skeleton, side);
        repertoire->leg_length = repertoire->limbs[side].length;
    }
    repertoire->run_speed = sqrtf(RUN_FROUDE * GRAVITY * repertoire->leg_length);

    g_autoptr(GPtrArray) clips = list_clips(repertoire);
    repertoire->reel_count = clips->len;
    repertoire->reels = g_new(ThrReel, clips->len);
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        thr_reel_init(&repertoire->reels[i], clip, thr_states_add(repertoire->states, clip->state),
                      repertoire->skeleton, ((const ThrClip *)clips->pdata[0])->poses);
        thr_stance_correct(repertoire, &repertoire->reels[i]);
        guint index;
        repertoire->reels[i].index =
            g_ptr_array_find(character->clips, clip, &index) ? (int)index : -1;
    }
    repertoire->actions = g_new0(ThrAction, clips->len);
    repertoire->steps = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    cut_reels(repertoire);
    for (guint i = 0; i < repertoire->action_count; i++) {
        thr_cadence_learn(repertoire, i);
        thr_stance_learn(repertoire, i);
    }
    choose_plain_steps(repertoire);
    repertoire->has_footprints = thr_action_steps(&repertoire->actions[0]);
    return repertoire;
}

ThrRepertoire *thr_repertoire_ref(ThrRepertoire *repertoire)
{
    return g_atomic_rc_box_acquire(repertoire);
}

static void clear_repertoire(gpointer data)
{
    ThrRepertoire *repertoire = data;
    for (guint i = 0; i < repertoire->reel_count; i++)
        thr_reel_clear(&repertoire->reels[i]);
    for (guint i = 0; i < repertoire->action_count; i++)
        g_free(repertoire->actions[i].neutral);
    g_free(repertoire->reels);
    g_free(repertoire->actions);
    g_free(repertoire->pieces);
    g_ptr_array_unref(repertoire->steps);
    thr_clip_free(repertoire->rest_clip);
    thr_states_free(repertoire->states);
    thr_character_unref(repertoire->character);
}

void thr_repertoire_unref(ThrRepertoire *repertoire)
{
    if (repertoire)
        g_atomic_rc_box_release_full(repertoire, clear_repertoire);
}

guint thr_repertoire_action(const ThrRepertoire *repertoire, const char *name)
{
    int found = find_action(repertoire, thr_states_find(repertoire->states, name));
    return MAX(found, 0);
}
