#include "motion/pose/arm.h"

#include "motion/match/limb.h"
#include "motion/rig/rotation.h"

ThrPlacedArm thr_arm_place(const ThrSkeleton *skeleton, const ThrTransform *joints, int side)
{
    const ThrArm *parts = &skeleton->humanoid.arms[side];
    ThrPlacedArm arm = {.parts = parts};
    ThrTransform above = thr_joint_place(skeleton, joints, skeleton->joints[parts->upper].parent);
    arm.above_upper = above.rotation;
    arm.upper = thr_transform_mul(above, joints[parts->upper]);
    above = thr_joint_place_parent(skeleton, joints, parts->lower, parts->upper, arm.upper);
    arm.above_lower = above.rotation;
    arm.lower = thr_transform_mul(above, joints[parts->lower]);
    above = thr_joint_place_parent(skeleton, joints, parts->hand, parts->lower, arm.lower);
    arm.above_hand = above.rotation;
    arm.hand = thr_transform_mul(above, joints[parts->hand]);
    return arm;
}

/* Lays the two bones along those directions. Returns how that turns the forearm. */
static versors turn_bones(const ThrPlacedArm *arm, vec3s upper, vec3s lower, ThrTransform *joints)
{
    versors shoulder_turn =
        thr_rotation_between(glms_vec3_sub(arm->lower.translation, arm->upper.translation), upper);
    /* The forearm is turned as if the upper arm had not moved. */
    versors elbow_turn =
        thr_rotation_between(glms_vec3_sub(arm->hand.translation, arm->lower.translation),
                             thr_unrotate(shoulder_turn, lower));
    joints[arm->parts->upper].rotation = glms_quat_mul(
        glms_quat_conjugate(arm->above_upper), glms_quat_mul(shoulder_turn, arm->upper.rotation));
    joints[arm->parts->lower].rotation = glms_quat_mul(
        glms_quat_conjugate(arm->above_lower), glms_quat_mul(elbow_turn, arm->lower.rotation));
    return glms_quat_mul(shoulder_turn, elbow_turn);
}

void thr_arm_aim(const ThrPlacedArm *arm, vec3s elbow, vec3s wrist, ThrTransform *joints)
{
    vec3s shoulder = arm->upper.translation;
    vec3s upper = glms_vec3_scale_as(glms_vec3_sub(elbow, shoulder),
                                     glms_vec3_distance(shoulder, arm->lower.translation));
    turn_bones(arm, upper, glms_vec3_sub(wrist, glms_vec3_add(shoulder, upper)), joints);
}

/* An elbow moves ever faster as it straightens, so the arm eases to a stop short of that. */
static float eased_span(float wanted, float had, float length)
{
    float easy = fmaxf(0.94f * length, had);
    float over = wanted - easy;
    float room = fmaxf(0.995f * length - easy, 0);
    return over > 0 ? easy + room * over / sqrtf(room * room + over * over) : wanted;
}

void thr_arm_reach(const ThrPlacedArm *arm, vec3s wrist, vec3s elbow, versors rotation,
                   ThrTransform *joints)
{
    vec3s shoulder = arm->upper.translation;
    vec3s old_upper = glms_vec3_sub(arm->lower.translation, shoulder);
    vec3s old_lower = glms_vec3_sub(arm->hand.translation, arm->lower.translation);
    float upper = glms_vec3_norm(old_upper);
    float lower = glms_vec3_norm(old_lower);
    vec3s axis = glms_vec3_sub(wrist, shoulder);
    float wanted = glms_vec3_norm(axis) + 1e-9f;
    axis = glms_vec3_divs(axis, wanted);
    float had = glms_vec3_distance(shoulder, arm->hand.translation);
    float span = fmaxf(eased_span(wanted, had, upper + lower), fabsf(upper - lower) + 1e-3f);

    /* The elbow's side is carried round with the arm, and then drawn to where it is wanted. */
    vec3s old_axis = glms_vec3_divs(glms_vec3_add(old_upper, old_lower), had + 1e-9f);
    vec3s side = thr_rotate(thr_rotation_between(old_axis, axis), thr_reject(old_upper, old_axis));
    side = thr_reject(glms_vec3_add(side, glms_vec3_sub(elbow, arm->lower.translation)), axis);
    float axial = (span * span + upper * upper - lower * lower) / (2 * span);
    float out = sqrtf(fmaxf(upper * upper - axial * axial, 0));
    vec3s new_upper =
        glms_vec3_muladds(glms_vec3_normalize(side), out, glms_vec3_scale(axis, axial));
    vec3s new_lower = glms_vec3_sub(glms_vec3_scale(axis, span), new_upper);

    versors above_hand =
        glms_quat_mul(turn_bones(arm, new_upper, new_lower, joints), arm->above_hand);
    joints[arm->parts->hand].rotation = glms_quat_mul(glms_quat_conjugate(above_hand), rotation);
}
