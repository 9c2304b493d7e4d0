#include "motion/pose/gesture.h"

#include "motion/match/gesture-clips.h"

/* With no choice of the shorter way, which could flip while an arm is nearly overhead. */
static versors mix(versors from, versors to, float share)
{
    for (int i = 0; i < 4; i++)
        from.raw[i] += share * (to.raw[i] - from.raw[i]);
    return glms_quat_normalize(from);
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
        joints[joint].rotation = mix(base, played, weights[part]);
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
