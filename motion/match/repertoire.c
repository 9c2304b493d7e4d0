#include "motion/match/repertoire.h"

#include "motion/match/actions.h"
#include "motion/match/cadence.h"
#include "motion/match/stance.h"
#include "motion/match/standard.h"

/* A leg gives once a person of its character's height would have one so many times longer. */
#define GIVES_FROM 1.15f
#define GIVE 0.55f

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
        ThrStateTraits traits =
            thr_states_traits(repertoire->states, thr_states_add(repertoire->states, clip->state));
        gboolean idle = traits.idles;
        gboolean ordinary = !traits.marked;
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

static ThrBackbone backbone(const ThrSkeleton *skeleton, int joint)
{
    if (!skeleton->is_humanoid || joint < 0)
        return (ThrBackbone){.joint = -1};
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_place_rest(skeleton, rest);
    return (ThrBackbone){glms_quat_conjugate(rest[skeleton->joints[joint].parent].rotation), joint};
}

ThrRepertoire *thr_repertoire_new(ThrCharacter *character, ThrStates *states)
{
    ThrRepertoire *repertoire = g_atomic_rc_box_new0(ThrRepertoire);
    repertoire->character = thr_character_ref(character);
    repertoire->skeleton = &character->model->skeleton;
    repertoire->states = states;
    const ThrHumanoid *body = &repertoire->skeleton->humanoid;
    repertoire->spine = backbone(repertoire->skeleton, body->spine);
    repertoire->head = backbone(repertoire->skeleton, body->head >= 0 ? body->head : body->neck);
    repertoire->leg_length = character->model->height / 2;
    for (int side = 0; side < 2 && repertoire->skeleton->is_humanoid; side++) {
        thr_limb_init(&repertoire->limbs[side], repertoire->skeleton, side);
        ThrLimb *limb = &repertoire->limbs[side];
        limb->usual_length = MAX(limb->length, 0.46f * character->model->height);
        limb->give =
            1 + GIVE * sqrtf(glm_clamp(limb->usual_length / limb->length - GIVES_FROM, 0, 2));
        repertoire->leg_length = limb->length;
        for (int flies = 0; flies < 2; flies++)
            repertoire->standard_steps[side][flies] = thr_standard_step(limb, flies);
    }
    repertoire->run_speed = thr_cadence_run_speed(repertoire);

    g_autoptr(GPtrArray) clips = list_clips(repertoire);
    repertoire->reel_count = clips->len;
    repertoire->reels = g_new(ThrReel, clips->len);
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        thr_reel_init(&repertoire->reels[i], clip, states, repertoire->skeleton,
                      ((const ThrClip *)clips->pdata[0])->poses);
        thr_stance_correct(repertoire, &repertoire->reels[i]);
        guint index;
        repertoire->reels[i].index =
            g_ptr_array_find(character->clips, clip, &index) ? (int)index : -1;
    }
    thr_actions_cut(repertoire);
    for (guint i = 0; i < repertoire->action_count; i++) {
        thr_cadence_learn(repertoire, i);
        thr_stance_learn(repertoire, i);
    }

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
    g_free(repertoire->kind_starts);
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
