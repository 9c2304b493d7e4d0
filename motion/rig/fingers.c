#include "motion/rig/fingers.h"

#include "motion/rig/names.h"
#include "motion/rig/rotation.h"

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
    vec3s forearm;
    int knuckles[MAX_FINGERS];
    int count;
    vec3s thumb; /* from the wrist; forwards if there is none */
} Hand;

static int first_child(const ThrSkeleton *skeleton, int joint)
{
    for (int i = joint + 1; i < (int)skeleton->joint_count; i++) {
        if (skeleton->joints[i].parent == joint)
            return i;
    }
    return -1;
}

static gboolean is_thumb(const Hand *hand, int joint, float out)
{
    g_auto(GStrv) words = thr_name_words(hand->skeleton->joints[joint].name);
    for (GStrv word = words; *word; word++) {
        if (thr_word_is_in(*word, "thumb index middle ring pinky little"))
            return g_str_equal(*word, "thumb");
    }
    vec3s along = glms_vec3_normalize(hand->forearm);
    vec3s aside = thr_reject(thr_span(hand->rest, hand->wrist, joint), along);
    return glms_vec3_norm(aside) > fmaxf(0.6f * out, 0.1f * glms_vec3_norm(hand->forearm));
}

static void find_knuckles(Hand *hand, int below)
{
    const ThrSkeleton *skeleton = hand->skeleton;
    float length = glms_vec3_norm(hand->forearm);
    for (int i = below + 1; i < (int)skeleton->joint_count; i++) {
        if (skeleton->joints[i].parent != below)
            continue;
        vec3s from_wrist = thr_span(hand->rest, hand->wrist, i);
        float out = glms_vec3_dot(from_wrist, hand->forearm) / length;
        gboolean is_socket = below == hand->wrist && first_child(skeleton, i) < 0;
        if (is_socket)
            continue;
        if (is_thumb(hand, i, out))
            hand->thumb = thr_span(hand->rest, hand->wrist, MAX(i, first_child(skeleton, i)));
        else if (out < KNUCKLES_FROM * length)
            find_knuckles(hand, i);
        else if (hand->count < MAX_FINGERS)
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
    while (count <= MAX_PHALANGES && first_child(hand->skeleton, chain[count - 1]) >= 0) {
        chain[count] = first_child(hand->skeleton, chain[count - 1]);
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
                 .forearm = thr_span(rest, arm->lower, arm->hand),
                 .thumb = THR_Z_AXIS};
    find_knuckles(&hand, arm->hand);
    if (hand.count == 0)
        return fingers;

    vec3s along = glms_vec3_zero();
    for (int i = 0; i < hand.count; i++)
        along = glms_vec3_add(along, thr_span(rest, arm->hand, hand.knuckles[i]));
    along = glms_vec3_normalize(along);
    vec3s thumbwards = thr_reject(hand.thumb, along);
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
