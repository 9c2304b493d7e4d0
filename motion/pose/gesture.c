#include "motion/pose/gesture.h"

#include "motion/match/gesture-clips.h"
#include "motion/rig/rotation.h"

#define NEARLY_ALIKE 0.98f /* the dot product of two rotations */
#define LOW_REACH 0.8f     /* lengths of the arm: see ThrGestureClip */
#define HIGH_REACH 1.4f
#define MAX_FOLD 0.8f
#define UNWINDS_BY 0.6f     /* of a gesture's weight */
#define STRAIGHTENING 0.75f /* share of a seated slouch that goes when both arms are raised */

/* With no choice of the shorter way, which could flip while an arm is nearly overhead. */
static versors mix(versors from, versors to, float share)
{
    for (int i = 0; i < 4; i++)
        from.raw[i] += share * (to.raw[i] - from.raw[i]);
    return glms_quat_normalize(from);
}

/* The same at an even pace, which a plain mix lacks over the half turn of a raised arm. */
static versors turn_towards(versors from, versors to, float share)
{
    float cosine = glms_quat_dot(from, to);
    if (share >= 1 || cosine > NEARLY_ALIKE || cosine < -NEARLY_ALIKE)
        return mix(from, to, share);
    float angle = acosf(cosine);
    float of_to = sinf(share * angle);
    return mix(from, to, of_to / (of_to + sinf((1 - share) * angle)));
}

/* One who leans on their knees sits up to use their arms. */
static void sit_up(const ThrMotionDatabase *database, float share, ThrTransform *joints)
{
    const ThrSkeleton *skeleton = database->skeleton;
    int chest = skeleton->humanoid.chest;
    int spine = skeleton->humanoid.spine;
    versors upright = thr_joint_place(skeleton, database->actions[0].neutral, chest).rotation;
    vec3s up = thr_rotate(thr_joint_place(skeleton, joints, chest).rotation,
                          thr_unrotate(upright, THR_Y_AXIS));
    if (up.z <= 0)
        return;
    versors parent = thr_joint_place(skeleton, joints, skeleton->joints[spine].parent).rotation;
    versors back = glms_quatv(-share * atan2f(up.z, up.y), thr_unrotate(parent, THR_X_AXIS));
    joints[spine].rotation = glms_quat_mul(back, joints[spine].rotation);
}

/* A hand that is behind the back comes round by the hip before it takes up a gesture, which would
 * draw it through the trunk. Returns the gesture's weight on that arm. */
static float unwind_arm(const ThrMotionDatabase *database, int side, float weight,
                        ThrTransform *joints)
{
    const ThrSkeleton *skeleton = database->skeleton;
    const ThrArm *arm = &skeleton->humanoid.arms[side];
    if (weight <= 0 || weight >= 1)
        return weight;
    vec3s shoulder = thr_joint_place(skeleton, joints, arm->upper).translation;
    vec3s waist = thr_joint_place(skeleton, joints, skeleton->humanoid.hips).translation;
    vec3s wrist = glms_vec3_sub(thr_joint_place(skeleton, joints, arm->hand).translation, waist);
    float width = fabsf(shoulder.x - waist.x) + 1e-3f;
    float behind = thr_ease(-2 * wrist.z / width) * thr_ease(2 - 2 * fabsf(wrist.x) / width);
    const int parts[] = {arm->upper, arm->lower};
    for (int i = 0; i < 2 && behind > 0; i++) {
        versors *rotation = &joints[parts[i]].rotation;
        *rotation = thr_rotation_mix(*rotation, database->actions[0].neutral[parts[i]].rotation,
                                     behind * (1 - glm_pow2(1 - MIN(weight / UNWINDS_BY, 1))));
    }
    return glm_lerp(weight, weight * weight, behind);
}

float thr_gesture_pose(const ThrMotionDatabase *database, ThrGesturePlay play, ThrTransform *joints)
{
    const ThrGestureClips *gestures = database->gestures;
    const ThrRuntimeClip *runtime = play.runtime;
    const ThrGestureClip *clip = thr_gesture_clip(database, runtime);
    float place = play.seconds * runtime->clip->rate;
    guint frame = MIN((guint)place, runtime->frame_count - 2);
    float later = MIN(place - frame, 1);
    const ThrTransform *pose = runtime->poses + (gsize)frame * runtime->clip->joint_count;
    const ThrTransform *next = pose + runtime->clip->joint_count;
    vec3s uses = glms_vec3_scale(glms_vec3_lerp(clip->uses[frame], clip->uses[frame + 1], later),
                                 play.weight);
    if (play.is_seated)
        sit_up(database, STRAIGHTENING * (uses.x + uses.y) / 2, joints);
    for (int side = 0; side < 2; side++)
        uses.raw[side] = unwind_arm(database, side, uses.raw[side], joints);
    const float weights[THR_GESTURE_PARTS] = {[THR_GESTURE_LEFT_ARM] = uses.x,
                                              [THR_GESTURE_RIGHT_ARM] = uses.y,
                                              [THR_GESTURE_HEAD] = play.weight,
                                              [THR_GESTURE_TRUNK] = play.weight};
    for (guint i = 0; i < gestures->joint_count; i++) {
        int joint = gestures->joints[i].joint;
        ThrGesturePart part = gestures->joints[i].part;
        if (weights[part] <= 0)
            continue;
        versors base = joints[joint].rotation;
        versors played = mix(pose[joint].rotation, next[joint].rotation, later);
        if (glms_quat_dot(base, database->actions[0].neutral[joint].rotation) < 0)
            glm_vec4_negate(base.raw);
        if (part == THR_GESTURE_TRUNK)
            played = glms_quat_mul(base, glms_quat_mul(clip->from_neutral[joint], played));
        joints[joint].rotation = turn_towards(base, played, weights[part]);
    }
    /* An arm goes up and comes down bent, and does not sweep through its neighbours. */
    float folds =
        4 * play.weight * (1 - play.weight) * glm_smoothstep(LOW_REACH, HIGH_REACH, clip->reach);
    for (int side = 0; side < 2 && folds > 0; side++) {
        versors *forearm = &joints[database->skeleton->humanoid.arms[side].lower].rotation;
        *forearm = thr_rotation_mix(*forearm, gestures->folded[side],
                                    MAX_FOLD * folds * uses.raw[side] / play.weight);
    }
    return uses.z;
}

float thr_gestures_pose(const ThrPerformance *performance, float time, ThrTransform *joints)
{
    ThrGesturePlay plays[THR_GESTURES_AT_ONCE];
    guint count = thr_gestures_at(performance, time, plays);
    float at_head = 0;
    for (guint i = 0; i < count; i++)
        at_head = at_head * (1 - plays[i].weight) +
                  thr_gesture_pose(performance->database, plays[i], joints);
    return at_head;
}
