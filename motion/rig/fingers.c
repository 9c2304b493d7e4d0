#include "motion/rig/fingers.h"

#include "motion/rig/rotation.h"

#include <string.h>

#define MAX_FINGERS 8
#define MAX_PHALANGES 3
/* With fewer joints under it, a hand has only sockets for props. */
#define MIN_JOINTS 4
/* Of the forearm's length, past the wrist. Joints that are nearer are in the palm. */
#define KNUCKLES_FROM 0.22f

/* Degrees in a fist, from the knuckle on, for a finger of one, two and three joints. */
static const float fists[MAX_PHALANGES][MAX_PHALANGES] = {{110}, {80, 115}, {80, 100, 55}};

typedef struct {
    const ThrSkeleton *skeleton;
    const ThrTransform *rest; /* global */
    int wrist;
    float forearm; /* its length */
    int knuckles[MAX_FINGERS];
    int count;
    int thumb_root; /* or -1 */
} Hand;

/* The next joint of a finger, or -1. A thumb that branches from it does not count. */
static int next_joint(const Hand *hand, int joint)
{
    for (int i = joint + 1; i < (int)hand->skeleton->joint_count; i++) {
        if (hand->skeleton->joints[i].parent == joint && i != hand->thumb_root)
            return i;
    }
    return -1;
}

/* From the wrist to the last joint of the finger that starts there. */
static float reach_of(const Hand *hand, int joint)
{
    while (next_joint(hand, joint) >= 0)
        joint = next_joint(hand, joint);
    return glms_vec3_norm(thr_span(hand->rest, hand->wrist, joint));
}

/* By its name. Where no finger has one, it is the digit that is clearly the shortest. */
static int find_thumb(const Hand *hand)
{
    const ThrSkeleton *skeleton = hand->skeleton;
    int shortest = -1;
    float reaches[2] = {INFINITY, INFINITY}; /* the least, and the next */
    gboolean named = FALSE;
    for (int i = hand->wrist + 1; i < (int)skeleton->joint_count; i++) {
        if (!thr_skeleton_is_under(skeleton, i, hand->wrist))
            continue;
        g_autofree char *name = g_ascii_strdown(skeleton->joints[i].name, -1);
        if (strstr(name, "thumb"))
            return i;
        named |= strstr(name, "index") != NULL;
        if (skeleton->joints[i].parent != hand->wrist || next_joint(hand, i) < 0)
            continue;
        float reach = reach_of(hand, i);
        shortest = reach < reaches[0] ? i : shortest;
        reaches[1] = fminf(reaches[1], fmaxf(reach, reaches[0]));
        reaches[0] = fminf(reaches[0], reach);
    }
    return !named && isfinite(reaches[1]) && reaches[0] < 0.95f * reaches[1] ? shortest : -1;
}

static void find_knuckles(Hand *hand, int below)
{
    const ThrSkeleton *skeleton = hand->skeleton;
    for (int i = below + 1; i < (int)skeleton->joint_count; i++) {
        if (skeleton->joints[i].parent != below || i == hand->thumb_root)
            continue;
        gboolean is_socket = below == hand->wrist && next_joint(hand, i) < 0;
        if (glms_vec3_norm(thr_span(hand->rest, hand->wrist, i)) < KNUCKLES_FROM * hand->forearm)
            find_knuckles(hand, i);
        else if (!is_socket && hand->count < MAX_FINGERS)
            hand->knuckles[hand->count++] = i;
    }
}

/* The knuckle that lies furthest in a direction. */
static int outermost(const Hand *hand, vec3s direction)
{
    int best = hand->knuckles[0];
    for (int i = 1; i < hand->count; i++) {
        if (glms_vec3_dot(thr_span(hand->rest, best, hand->knuckles[i]), direction) > 0)
            best = hand->knuckles[i];
    }
    return best;
}

static void add_finger(ThrFingers *fingers, const Hand *hand, int knuckle, vec3s bone, vec3s hinge)
{
    int chain[MAX_PHALANGES + 1] = {knuckle}, count = 1;
    while (count <= MAX_PHALANGES && next_joint(hand, chain[count - 1]) >= 0) {
        chain[count] = next_joint(hand, chain[count - 1]);
        count++;
    }
    int bending = MIN(count, MAX_PHALANGES);
    float share = 0; /* of a fist, at rest; a last joint shows none, and is like the one before */
    for (int i = 0; i < bending && fingers->count < THR_MAX_FINGER_JOINTS; i++) {
        float fist = glm_rad(fists[bending - 1][i]);
        if (i + 1 < count) {
            vec3s next = thr_reject(thr_span(hand->rest, chain[i], chain[i + 1]), hinge);
            float sine = glms_vec3_dot(glms_vec3_cross(bone, next), hinge);
            share = atan2f(sine, glms_vec3_dot(bone, next)) / fist;
            bone = next;
        }
        fingers->joints[fingers->count++] = (ThrFingerJoint){
            .joint = chain[i],
            .hinge = thr_unrotate(hand->rest[chain[i]].rotation, hinge),
            .flat = -share * fist,
            .fist = (1 - share) * fist,
        };
    }
}

/* It is as modelled in a relaxed hand, and in a fist its first two joints bring it over `goal`. */
static void add_thumb(ThrFingers *fingers, const Hand *hand, vec3s goal)
{
    int joint = hand->thumb_root;
    int next = joint < 0 ? -1 : next_joint(hand, joint);
    if (next < 0 || fingers->count + 2 > THR_MAX_FINGER_JOINTS)
        return;
    vec3s turn = thr_rotation_to_vector(thr_rotation_between(
        thr_span(hand->rest, joint, next), glms_vec3_sub(goal, hand->rest[joint].translation)));
    for (int i = 0; i < 2; i++, joint = next) {
        float fist = glms_vec3_norm(turn) * (i == 0 ? 0.7f : 1);
        fingers->joints[fingers->count++] = (ThrFingerJoint){
            .joint = joint,
            .hinge = thr_unrotate(hand->rest[joint].rotation, glms_vec3_normalize(turn)),
            .flat = -fist * THR_RELAXED_CURL / (1 - THR_RELAXED_CURL),
            .fist = fist,
        };
    }
}

ThrFingers thr_fingers_find(const ThrSkeleton *skeleton, int side)
{
    ThrFingers fingers = {0};
    const ThrArm *arm = &skeleton->humanoid.arms[side];
    int below = 0;
    for (int i = arm->hand + 1; skeleton->is_humanoid && i < (int)skeleton->joint_count; i++)
        below += thr_skeleton_is_under(skeleton, i, arm->hand);
    if (below < MIN_JOINTS)
        return fingers;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    Hand hand = {.skeleton = skeleton,
                 .rest = rest,
                 .wrist = arm->hand,
                 .forearm = glms_vec3_norm(thr_span(rest, arm->lower, arm->hand)),
                 .thumb_root = -1};
    hand.thumb_root = find_thumb(&hand);
    find_knuckles(&hand, arm->hand);
    if (hand.count == 0)
        return fingers;

    vec3s along = glms_vec3_zero();
    for (int i = 0; i < hand.count; i++)
        along = glms_vec3_add(along, thr_span(rest, arm->hand, hand.knuckles[i]));
    along = glms_vec3_normalize(along);
    vec3s thumbwards = THR_Z_AXIS;
    if (hand.thumb_root >= 0)
        thumbwards =
            thr_span(rest, arm->hand, MAX(hand.thumb_root, next_joint(&hand, hand.thumb_root)));
    thumbwards = thr_reject(thumbwards, along);
    int index = outermost(&hand, thumbwards);
    int little = outermost(&hand, glms_vec3_negate(thumbwards));
    if (index != little)
        thumbwards = thr_reject(thr_span(rest, little, index), along);
    vec3s hinge = glms_vec3_scale_as(thumbwards, side == THR_LEFT ? -1 : 1);
    for (int i = 0; i < hand.count; i++) {
        guint first = fingers.count;
        add_finger(&fingers, &hand, hand.knuckles[i], along, hinge);
        for (guint j = first; j < fingers.count; j++)
            fingers.joints[j].is_index = hand.knuckles[i] == index && index != little;
    }
    float depth = 0.13f * hand.forearm; /* of a fist, from the knuckles */
    add_thumb(&fingers, &hand,
              glms_vec3_muladds(glms_vec3_cross(hinge, along), depth, rest[index].translation));
    fingers.frame = thr_rotation_from_axes(along, hinge);
    return fingers;
}

void thr_fingers_curl(const ThrFingers *fingers, const ThrSkeleton *skeleton, ThrCurl curl,
                      ThrTransform *pose)
{
    for (guint i = 0; i < fingers->count; i++) {
        const ThrFingerJoint *finger = &fingers->joints[i];
        float angle =
            glm_lerp(finger->flat, finger->fist, finger->is_index ? curl.index : curl.others);
        pose[finger->joint].rotation = glms_quat_mul(skeleton->joints[finger->joint].rest.rotation,
                                                     glms_quatv(angle, finger->hinge));
    }
}

ThrCurl thr_fingers_read(const ThrFingers *fingers, const ThrSkeleton *skeleton,
                         const ThrTransform *pose)
{
    float bent[2] = {0}, range[2] = {0}; /* of the others, and of the index */
    for (guint i = 0; i < fingers->count; i++) {
        const ThrFingerJoint *finger = &fingers->joints[i];
        versors turn =
            glms_quat_mul(glms_quat_conjugate(skeleton->joints[finger->joint].rest.rotation),
                          pose[finger->joint].rotation);
        bent[finger->is_index] +=
            glms_vec3_dot(thr_rotation_to_vector(turn), finger->hinge) - finger->flat;
        range[finger->is_index] += finger->fist - finger->flat;
    }
    float others = range[0] > 0 ? bent[0] / range[0] : THR_RELAXED_CURL;
    return (ThrCurl){range[1] > 0 ? bent[1] / range[1] : others, others};
}
