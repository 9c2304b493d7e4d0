#include "motion/match/database.h"

#include "motion/match/actions.h"
#include "motion/match/cadence.h"
#include "motion/match/creature-body.h"
#include "motion/match/gesture-clips.h"
#include "motion/match/seat-fit.h"
#include "motion/match/stance.h"
#include "motion/match/standard.h"

/* A leg may stretch once a person of the same height would have one this many times longer. These
 * are chosen by eye. */
#define STRETCH_FROM 1.15f
#define STRETCH_GAIN 0.55f
#define USUAL_LEG 0.46f /* of a person's height */

static ThrClip *rest_clip(const ThrSkeleton *skeleton)
{
    ThrClip *clip = thr_clip_new("rest", "idle", 1, 2, skeleton->joint_count);
    clip->loops = TRUE;
    for (guint i = 0; i < 2 * skeleton->joint_count; i++)
        clip->poses[i] = skeleton->joints[i % skeleton->joint_count].rest;
    return clip;
}

/* The character's clips, led by one that needs no mark: the first idle if there is any. */
static GPtrArray *list_clips(ThrMotionDatabase *database)
{
    GPtrArray *clips = g_ptr_array_new();
    gboolean has_idle = FALSE;
    gboolean has_ordinary = FALSE;
    for (guint i = 0; i < database->character->clips->len; i++) {
        ThrClip *clip = database->character->clips->pdata[i];
        ThrStateTraits traits =
            thr_states_traits(database->states, thr_states_add(database->states, clip->state));
        gboolean idle = traits.idles;
        gboolean ordinary = !traits.marked;
        g_ptr_array_insert(clips, (idle && !has_idle) || (ordinary && !has_ordinary) ? 0 : -1,
                           clip);
        has_idle |= idle;
        has_ordinary |= ordinary;
    }
    if (!has_ordinary) {
        database->rest_clip = rest_clip(database->skeleton);
        g_ptr_array_insert(clips, 0, database->rest_clip);
    }
    return clips;
}

static ThrPostureJoint posture_joint(const ThrSkeleton *skeleton, int joint)
{
    if (!skeleton->is_humanoid || joint < 0)
        return (ThrPostureJoint){.joint = -1};
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    return (ThrPostureJoint){glms_quat_conjugate(rest[skeleton->joints[joint].parent].rotation),
                             joint};
}

static guint8 *list_edges(const ThrStates *states)
{
    guint count = thr_states_count(states);
    guint8 *edges = g_new(guint8, (gsize)count * count);
    for (guint i = 0; i < count * count; i++)
        edges[i] = thr_states_allow(states, i % count, i / count);
    return edges;
}

ThrMotionDatabase *thr_database_new(ThrCharacter *character, ThrStates *states)
{
    ThrMotionDatabase *database = g_atomic_rc_box_new0(ThrMotionDatabase);
    database->character = thr_character_ref(character);
    database->skeleton = &character->model->skeleton;
    database->states = states;
    const ThrHumanoid *body = &database->skeleton->humanoid;
    database->spine = posture_joint(database->skeleton, body->spine);
    database->head = posture_joint(database->skeleton, body->head >= 0 ? body->head : body->neck);
    database->leg_length = character->model->height / 2;
    for (int side = 0; side < 2 && database->skeleton->is_humanoid; side++) {
        thr_limb_init(&database->limbs[side], database->skeleton, side);
        ThrLimbMetrics *limb = &database->limbs[side];
        limb->usual_length = MAX(limb->length, USUAL_LEG * character->model->height);
        limb->max_stretch =
            1 +
            STRETCH_GAIN * sqrtf(glm_clamp(limb->usual_length / limb->length - STRETCH_FROM, 0, 2));
        database->leg_length = limb->length;
        for (int flies = 0; flies < 2; flies++)
            database->standard_steps[side][flies] = thr_standard_step(limb, flies);
    }
    database->run_speed = thr_cadence_run_speed(database);

    g_autoptr(GPtrArray) clips = list_clips(database);
    database->clip_count = clips->len;
    database->clips = g_new(ThrRuntimeClip, clips->len);
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        thr_runtime_clip_init(&database->clips[i], clip, states, database->skeleton,
                              ((const ThrClip *)clips->pdata[0])->poses);
        thr_stance_correct(database, &database->clips[i]);
        guint index;
        database->clips[i].index =
            g_ptr_array_find(character->clips, clip, &index) ? (int)index : -1;
    }
    thr_seat_read_clips(database);
    thr_actions_cut(database);
    for (guint i = 0; i < database->action_count; i++) {
        thr_cadence_learn(database, i);
        thr_stance_learn(database, i);
    }
    database->creature = thr_creature_body_new(database);
    database->edges = list_edges(states);
    database->gestures = thr_gesture_clips_new(database);
    return database;
}

ThrMotionDatabase *thr_database_ref(ThrMotionDatabase *database)
{
    return g_atomic_rc_box_acquire(database);
}

static void clear_database(gpointer data)
{
    ThrMotionDatabase *database = data;
    for (guint i = 0; i < database->clip_count; i++)
        thr_runtime_clip_clear(&database->clips[i]);
    for (guint i = 0; i < database->action_count; i++)
        g_free(database->actions[i].neutral);
    thr_creature_body_free(database->creature);
    thr_gesture_clips_free(database->gestures);
    g_free(database->edges);
    g_free(database->clips);
    g_free(database->actions);
    g_free(database->segments);
    g_free(database->kind_starts);
    g_ptr_array_unref(database->steps);
    thr_clip_free(database->rest_clip);
    thr_states_free(database->states);
    thr_character_unref(database->character);
}

void thr_database_unref(ThrMotionDatabase *database)
{
    if (database)
        g_atomic_rc_box_release_full(database, clear_database);
}
