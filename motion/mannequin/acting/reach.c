#include "motion/mannequin/acting/reach.h"

#include "motion/rig/rotation.h"

/* Metres from the wrist to the middle of the palm: along the hand, and to its skin. */
#define PALM_ALONG 0.06f
#define PALM_DEPTH 0.019f
/* Of the arm's length. Beyond it the arm straightens ever more slowly, so the elbow never snaps. */
#define EASY_REACH 0.93f
/* Degrees by which the elbow goes round the trunk when the hand is in front of that. */
#define TRUNK_FLARE 24.0f

typedef struct {
    vec3s upper, lower, hinge; /* of unit length */
} Arm;

static vec3s bone(ThrMannequinJoint to)
{
    int from = to == THR_JOINT_SHOULDER ? THR_JOINT_CHEST : (int)to - 1;
    return glms_vec3_sub(thr_mannequin_joint_at(to, THR_LEFT),
                         thr_mannequin_joint_at(from, THR_LEFT));
}

static versors on_side(versors turn, int side)
{
    return side == THR_LEFT ? turn : (versors){{turn.x, -turn.y, -turn.z, turn.w}};
}

/* The shoulder blade rises with a high hand, and slides forwards with a long reach. */
static versors follow_hand(vec3s at)
{
    float rise = glm_rad(32) * glm_smoothstep(0.12f, 0.75f, at.y);
    float slide = glm_rad(12) * glm_smoothstep(0.1f, 0.6f, at.z + fmaxf(0.1f - at.x, 0));
    return thr_rotation_from_vector((vec3s){{0, -slide, rise}});
}

/* The elbow is below an arm that points ahead, and is carried along as the arm turns from there. */
static Arm bend(vec3s to_wrist, versors flare)
{
    float upper = glms_vec3_norm(bone(THR_JOINT_FOREARM));
    float lower = glms_vec3_norm(bone(THR_JOINT_HAND));
    float span = glms_vec3_norm(to_wrist), easy = EASY_REACH * (upper + lower);
    float spare = 0.998f * (upper + lower) - easy;
    if (span > easy)
        span = easy + spare * tanhf((span - easy) / spare);
    vec3s way = glms_vec3_normalize(to_wrist);
    vec3s pole = thr_rotate(glms_quat_mul(thr_rotation_between(THR_Z_AXIS, way), flare),
                            (vec3s){{0, -1, 0}});
    float cosine = fminf((upper * upper + span * span - lower * lower) / (2 * upper * span), 1);
    Arm arm = {.hinge = glms_vec3_cross(pole, way)};
    arm.upper = glms_vec3_muladds(pole, sqrtf(1 - cosine * cosine), glms_vec3_scale(way, cosine));
    arm.lower =
        glms_vec3_normalize(glms_vec3_muladds(arm.upper, -upper, glms_vec3_scale(way, span)));
    return arm;
}

/* The turn from rest of a bone that now lies `along`, with the inside of the arm `inwards`. */
static versors turn_of(vec3s rest, vec3s along, vec3s inwards)
{
    return thr_rotation_delta(thr_rotation_from_axes(rest, glms_vec3_cross(rest, THR_Z_AXIS)),
                              thr_rotation_from_axes(along, inwards));
}

void thr_reach(const ThrReach *reach, int side, ThrTransform *pose)
{
    ThrTransform *joints = pose + thr_mannequin_sided(THR_JOINT_SHOULDER, side);
    versors blade = glms_quat_mul(follow_hand(reach->at), on_side(joints[0].rotation, side));
    vec3s shoulder =
        glms_vec3_add(bone(THR_JOINT_SHOULDER), thr_rotate(blade, bone(THR_JOINT_ARM)));
    vec3s palm = glms_vec3_normalize(reach->facing);
    vec3s to_hand = glms_vec3_muladds(palm, -PALM_DEPTH, glms_vec3_sub(reach->at, shoulder));
    vec3s way = glms_vec3_normalize(to_hand);
    float aside = TRUNK_FLARE * glm_smoothstep(0.1f, -0.6f, way.x) * glm_smoothstep(1, 0.3f, way.y);
    versors flare = glms_quatv(glm_rad(reach->flare + aside), THR_Z_AXIS);
    versors tilt = glms_quatv(glm_rad(reach->tilt), palm);

    /* The fingers go on from the forearm, whose line depends a little on them. */
    vec3s fingers = glms_vec3_zero();
    Arm arm = bend(to_hand, flare);
    for (int pass = 0; pass < 2; pass++) {
        fingers = thr_rotate(tilt, glms_vec3_normalize(thr_reject(arm.lower, palm)));
        arm = bend(glms_vec3_muladds(fingers, -PALM_ALONG, to_hand), flare);
    }
    /* With no twist joints, the elbow and the wrist share the forearm's twist. */
    vec3s half_twist = glms_vec3_add(arm.hinge, glms_vec3_normalize(thr_reject(palm, arm.lower)));
    /* Likewise the elbow takes some of the upper arm's, which would wring a raised shoulder. */
    versors upper = turn_of(bone(THR_JOINT_FOREARM), arm.upper, arm.hinge);
    versors untwisted = glms_quat_mul(
        thr_rotation_between(thr_rotate(blade, bone(THR_JOINT_FOREARM)), arm.upper), blade);
    upper = thr_rotation_mix(upper, untwisted, 0.45f * glm_smoothstep(-0.4f, 0.6f, arm.upper.y));
    versors turns[] = {glms_quat_identity(), blade, upper,
                       turn_of(bone(THR_JOINT_HAND), arm.lower, half_twist),
                       turn_of(thr_mannequin_arm_axis(), fingers, palm)};
    for (int i = 0; i < 4; i++)
        joints[i].rotation =
            on_side(glms_quat_mul(glms_quat_conjugate(turns[i]), turns[i + 1]), side);
}
