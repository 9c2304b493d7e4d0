#include "motion/match/gesture-clips.h"

#include "motion/clips/sitting.h"
#include "motion/rig/rotation.h"
#include "sim/scene/actions.h"

/* Chosen by eye. Lengths are shares of the arm's. */
#define ARM_HANGS 0.15f /* a hand this near to where it is when standing takes no part */
#define ARM_IS_RAISED 0.35f
#define HAND_AT_HEAD 0.45f
#define HAND_OFF_HEAD 0.65f
#define USE_SECONDS 0.3f     /* by which an arm is taken before it is needed, and kept after */
#define MAX_PELVIS_TILT 0.2f /* radians from standing, beyond which the trunk makes up for it */
#define FOLDED_ELBOW 2.1f    /* radians */
#define STRAIGHT_ELBOW 0.05f
#define MIN_PLANTED 0.9f /* share of a gesture's frames with both feet down */

static void list_joints(ThrGestureClips *gestures, const ThrSkeleton *skeleton)
{
    const ThrHumanoid *body = &skeleton->humanoid;
    gestures->joints = g_new(ThrGestureJoint, skeleton->joint_count);
    for (int i = 0; skeleton->is_humanoid && i < (int)skeleton->joint_count; i++) {
        if (!thr_skeleton_is_under(skeleton, i, body->spine) ||
            thr_skeleton_is_under(skeleton, body->legs[THR_LEFT].foot, i) ||
            thr_skeleton_is_under(skeleton, i, body->legs[THR_LEFT].thigh) ||
            thr_skeleton_is_under(skeleton, i, body->legs[THR_RIGHT].thigh))
            continue;
        ThrGesturePart part =
            thr_skeleton_is_under(skeleton, body->chest, i) ? THR_GESTURE_TRUNK : THR_GESTURE_HEAD;
        for (int side = 0; side < 2; side++) {
            const ThrArm *arm = &body->arms[side];
            if (thr_skeleton_is_under(skeleton, i, arm->shoulder >= 0 ? arm->shoulder : arm->upper))
                part = (ThrGesturePart)side;
        }
        gestures->joints[gestures->joint_count++] = (ThrGestureJoint){i, part};
    }
}

/* About the hinge on which the elbow is a little bent when standing; if it is straight, forward. */
static versors fold_forearm(const ThrMotionDatabase *database, const ThrArm *arm)
{
    const ThrSkeleton *skeleton = database->skeleton;
    const ThrTransform *standing = database->actions[0].neutral;
    g_autofree ThrTransform *placed = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_global(skeleton, standing, placed);
    vec3s upper = glms_vec3_normalize(thr_span(placed, arm->upper, arm->lower));
    vec3s lower = glms_vec3_normalize(thr_span(placed, arm->lower, arm->hand));
    vec3s hinge = glms_vec3_muladds(THR_X_AXIS, -STRAIGHT_ELBOW, glms_vec3_cross(upper, lower));
    hinge = thr_unrotate(placed[skeleton->joints[arm->lower].parent].rotation, hinge);
    float more = fmaxf(FOLDED_ELBOW - glms_vec3_angle(upper, lower), 0);
    return glms_quat_mul(glms_quatv(more, hinge), standing[arm->lower].rotation);
}

static ThrClipLayer layer_of(const ThrRuntimeClip *runtime)
{
    const ThrClip *clip = runtime->clip;
    if (clip->layer == THR_LAYER_GESTURE)
        return THR_LAYER_GESTURE;
    if (runtime->seat.sits)
        return THR_LAYER_SEATED;
    guint planted = 0;
    for (guint i = 0; i < clip->frame_count; i++)
        planted += clip->frames[i].planted[THR_LEFT] && clip->frames[i].planted[THR_RIGHT];
    gboolean stands = runtime->speed == 0 && planted >= MIN_PLANTED * clip->frame_count;
    return clip->layer == THR_LAYER_AUTO && stands && thr_action_type(clip->state)->gesture
               ? THR_LAYER_GESTURE
               : THR_LAYER_BODY;
}

/* A clip's own lean is kept unless it only makes up for a tilted pelvis, as when sitting. */
static versors *invert_neutral(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime)
{
    const ThrSkeleton *skeleton = database->skeleton;
    const ThrTransform *standing = database->actions[0].neutral;
    g_autofree ThrTransform *mean = thr_runtime_clip_mean_pose(runtime);
    int hips = skeleton->humanoid.hips;
    vec3s ups[2] = {thr_unrotate(thr_joint_place(skeleton, standing, hips).rotation, THR_Y_AXIS),
                    thr_unrotate(thr_joint_place(skeleton, mean, hips).rotation, THR_Y_AXIS)};
    gboolean is_level =
        !runtime->seat.sits && glms_vec3_dot(ups[0], ups[1]) > cosf(MAX_PELVIS_TILT);
    versors *inverse = g_new(versors, skeleton->joint_count);
    for (guint i = 0; i < skeleton->joint_count; i++)
        inverse[i] = glms_quat_conjugate((is_level ? standing : mean)[i].rotation);
    return inverse;
}

/* The hands and the head in the chest's space. */
static void place_hands(const ThrSkeleton *skeleton, const ThrTransform *pose, vec3s places[3])
{
    const ThrHumanoid *body = &skeleton->humanoid;
    int joints[3] = {body->arms[THR_LEFT].hand, body->arms[THR_RIGHT].hand,
                     body->head >= 0 ? body->head : body->chest};
    ThrTransform to_chest = thr_transform_invert(thr_joint_place(skeleton, pose, body->chest));
    for (int i = 0; i < 3; i++)
        places[i] =
            thr_transform_point(to_chest, thr_joint_place(skeleton, pose, joints[i]).translation);
}

/* Each becomes the greatest, or else the mean, of those within `reach` frames. */
static void spread_uses(vec3s *uses, const ThrRuntimeClip *runtime, int reach, gboolean greatest)
{
    int last = (int)runtime->frame_count - 1;
    g_autofree vec3s *before = g_memdup2(uses, runtime->frame_count * sizeof *uses);
    for (int frame = 0; frame <= last; frame++) {
        vec3s sum = GLMS_VEC3_ZERO;
        for (int i = frame - reach; i <= frame + reach; i++) {
            vec3s use = before[runtime->loops ? (i % last + last) % last : CLAMP(i, 0, last)];
            sum = greatest ? glms_vec3_maxv(sum, use) : glms_vec3_add(sum, use);
        }
        uses[frame] = greatest ? sum : glms_vec3_divs(sum, (float)(2 * reach + 1));
    }
}

static void find_uses(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime,
                      ThrGestureClip *clip)
{
    const ThrSkeleton *skeleton = database->skeleton;
    const ThrArm *arm = &skeleton->humanoid.arms[THR_LEFT];
    const ThrTransform *standing = database->actions[0].neutral;
    vec3s elbow = thr_joint_place(skeleton, standing, arm->lower).translation;
    float length =
        glms_vec3_distance(elbow, thr_joint_place(skeleton, standing, arm->upper).translation) +
        glms_vec3_distance(elbow, thr_joint_place(skeleton, standing, arm->hand).translation);
    vec3s resting[3];
    place_hands(skeleton, standing, resting);
    vec3s *uses = clip->uses = g_new0(vec3s, runtime->frame_count);
    for (guint frame = 0; frame < runtime->frame_count; frame++) {
        vec3s places[3];
        place_hands(skeleton, runtime->poses + (gsize)frame * skeleton->joint_count, places);
        for (int side = 0; side < 2; side++) {
            float moved = glms_vec3_distance(places[side], resting[side]) / length;
            uses[frame].raw[side] = glm_smoothstep(ARM_HANGS, ARM_IS_RAISED, moved);
            clip->reach = fmaxf(clip->reach, moved);
            float off_head = glm_smoothstep(HAND_AT_HEAD * length, HAND_OFF_HEAD * length,
                                            glms_vec3_distance(places[side], places[2]));
            uses[frame].z = fmaxf(uses[frame].z, 1 - off_head);
        }
    }
    int reach = (int)ceilf(USE_SECONDS * runtime->clip->rate);
    spread_uses(uses, runtime, reach, TRUE);
    spread_uses(uses, runtime, reach * 2 / 3, FALSE);
    spread_uses(uses, runtime, reach / 3, FALSE);
}

static gboolean is_upright(const ThrMotionDatabase *database, const ThrRuntimeClip *runtime)
{
    for (guint i = 0; i < database->segment_count; i++) {
        if (database->segments[i].runtime == runtime && database->segments[i].uses_ik)
            return TRUE;
    }
    return FALSE;
}

static void add_to_state(ThrStateLayer *state, ThrClipLayer layer, const ThrRuntimeClip *runtime)
{
    state->layer =
        state->layer == THR_LAYER_AUTO || state->layer == layer ? layer : THR_LAYER_GESTURE;
    state->travels |= runtime->speed > 0 && layer == THR_LAYER_BODY;
    const ThrActionType *type = thr_action_type(runtime->clip->state);
    state->needs_seat |=
        layer == THR_LAYER_SEATED && thr_sit_part(runtime->clip->state) == THR_SIT_NOT &&
        (runtime->clip->layer == THR_LAYER_SEATED || type->gesture || type->seconds > 0);
    state->seconds = fmaxf(state->seconds, thr_clip_seconds(runtime->clip));
}

ThrGestureClips *thr_gesture_clips_new(const ThrMotionDatabase *database)
{
    guint state_count = thr_states_count(database->states);
    ThrGestureClips *gestures = g_new(ThrGestureClips, 1);
    *gestures = (ThrGestureClips){.clips = g_new0(ThrGestureClip, database->clip_count),
                                  .clip_count = database->clip_count,
                                  .states = g_new(ThrStateLayer, state_count),
                                  .talk = thr_states_find(database->states, "talk"),
                                  .listen = thr_states_find(database->states, "listen")};
    for (guint i = 0; i < state_count; i++)
        gestures->states[i] = (ThrStateLayer){.upright = TRUE};
    list_joints(gestures, database->skeleton);
    for (int side = 0; side < 2 && gestures->joint_count > 0; side++)
        gestures->folded[side] = fold_forearm(database, &database->skeleton->humanoid.arms[side]);
    for (guint i = 0; i < database->clip_count; i++) {
        const ThrRuntimeClip *runtime = &database->clips[i];
        ThrGestureClip *clip = &gestures->clips[i];
        if (!runtime->traits.marked)
            continue;
        clip->layer = gestures->joint_count > 0 ? layer_of(runtime) : THR_LAYER_BODY;
        ThrStateLayer *state = &gestures->states[runtime->state];
        add_to_state(state, clip->layer, runtime);
        state->upright &= clip->layer == THR_LAYER_GESTURE || is_upright(database, runtime);
        if (gestures->joint_count == 0)
            continue;
        clip->from_neutral = invert_neutral(database, runtime);
        find_uses(database, runtime, clip);
    }
    return gestures;
}

void thr_gesture_clips_free(ThrGestureClips *gestures)
{
    for (guint i = 0; i < gestures->clip_count; i++) {
        g_free(gestures->clips[i].from_neutral);
        g_free(gestures->clips[i].uses);
    }
    g_free(gestures->clips);
    g_free(gestures->joints);
    g_free(gestures->states);
    g_free(gestures);
}
