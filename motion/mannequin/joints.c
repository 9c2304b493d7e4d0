#include "motion/mannequin/joints.h"

/* Bone lengths are the usual shares of stature. Knees and elbows are a little bent, so that
 * any IK solver can tell which way they fold. */
static const struct {
    const char *name;
    int parent;
    vec3s at;
} joints[] = {
    [THR_JOINT_HIPS] = {"Hips", -1, {{0, 0.985f, 0}}},
    [THR_JOINT_SPINE] = {"Spine", THR_JOINT_HIPS, {{0, 1.07f, -0.005f}}},
    [THR_JOINT_RIBS] = {"Spine1", THR_JOINT_SPINE, {{0, 1.18f, -0.01f}}},
    [THR_JOINT_CHEST] = {"Spine2", THR_JOINT_RIBS, {{0, 1.3f, -0.02f}}},
    [THR_JOINT_NECK] = {"Neck", THR_JOINT_CHEST, {{0, 1.485f, -0.025f}}},
    [THR_JOINT_HEAD] = {"Head", THR_JOINT_NECK, {{0, 1.585f, -0.005f}}},
    [THR_JOINT_SHOULDER] = {"Shoulder", THR_JOINT_CHEST, {{0.035f, 1.435f, -0.01f}}},
    [THR_JOINT_ARM] = {"Arm", THR_JOINT_SHOULDER, {{0.175f, 1.41f, -0.02f}}},
    [THR_JOINT_FOREARM] = {"ForeArm", THR_JOINT_ARM, {{0.3413f, 1.1724f, -0.03f}}},
    [THR_JOINT_HAND] = {"Hand", THR_JOINT_FOREARM, {{0.4847f, 0.9676f, -0.02f}}},
    [THR_JOINT_THIGH] = {"UpLeg", THR_JOINT_HIPS, {{0.088f, 0.92f, 0}}},
    [THR_JOINT_SHIN] = {"Leg", THR_JOINT_THIGH, {{0.088f, 0.5f, 0.005f}}},
    [THR_JOINT_FOOT] = {"Foot", THR_JOINT_SHIN, {{0.088f, 0.085f, -0.02f}}},
    [THR_JOINT_TOE] = {"ToeBase", THR_JOINT_FOOT, {{0.088f, 0.022f, 0.115f}}},
    [THR_JOINT_INDEX] = {"HandIndex1", THR_JOINT_HAND, {{0.5318f, 0.8969f, 0.010f}}},
    [THR_JOINT_INDEX_TIP] = {"HandIndex2", THR_JOINT_INDEX, {{0.5430f, 0.8553f, 0.010f}}},
    [THR_JOINT_FINGERS] = {"HandMiddle1", THR_JOINT_HAND, {{0.5318f, 0.8969f, -0.020f}}},
    [THR_JOINT_FINGERTIPS] = {"HandMiddle2", THR_JOINT_FINGERS, {{0.5430f, 0.8553f, -0.020f}}},
};

vec3s thr_mannequin_joint_at(ThrMannequinJoint joint, int side)
{
    vec3s at = joints[joint].at;
    if (joint > THR_JOINT_HEAD)
        at.x *= thr_side_sign(side);
    return at;
}

static ThrJoint make_joint(ThrMannequinJoint joint, int side)
{
    const char *prefix = side == THR_LEFT ? "Left" : "Right";
    int parent = joints[joint].parent;
    ThrJoint made = {
        .name = g_strconcat(joint > THR_JOINT_HEAD ? prefix : "", joints[joint].name, NULL),
        .parent = thr_mannequin_sided(parent, side),
        .rest = THR_TRANSFORM_IDENTITY,
    };
    vec3s origin = parent < 0 ? glms_vec3_zero() : thr_mannequin_joint_at(parent, side);
    made.rest.translation = glms_vec3_sub(thr_mannequin_joint_at(joint, side), origin);
    return made;
}

static void name_limbs(ThrHumanoid *humanoid, int side)
{
    vec3s toe = thr_mannequin_joint_at(THR_JOINT_TOE, side);
    humanoid->legs[side] = (ThrLeg){
        .thigh = thr_mannequin_sided(THR_JOINT_THIGH, side),
        .shin = thr_mannequin_sided(THR_JOINT_SHIN, side),
        .foot = thr_mannequin_sided(THR_JOINT_FOOT, side),
        .toe = thr_mannequin_sided(THR_JOINT_TOE, side),
        .heel = {{toe.x, 0, THR_MANNEQUIN_HEEL}},
        .ball = {{toe.x, 0, toe.z}},
        .tip = {{toe.x, 0, THR_MANNEQUIN_TIP}},
    };
    humanoid->arms[side] = (ThrArm){
        .shoulder = thr_mannequin_sided(THR_JOINT_SHOULDER, side),
        .upper = thr_mannequin_sided(THR_JOINT_ARM, side),
        .lower = thr_mannequin_sided(THR_JOINT_FOREARM, side),
        .hand = thr_mannequin_sided(THR_JOINT_HAND, side),
    };
}

ThrSkeleton thr_mannequin_skeleton(void)
{
    ThrSkeleton skeleton = {
        .joints = g_new0(ThrJoint, THR_MANNEQUIN_JOINTS),
        .joint_count = THR_MANNEQUIN_JOINTS,
        .is_humanoid = TRUE,
        .humanoid = {.hips = THR_JOINT_HIPS,
                     .spine = THR_JOINT_SPINE,
                     .chest = THR_JOINT_CHEST,
                     .neck = THR_JOINT_NECK,
                     .head = THR_JOINT_HEAD},
    };
    for (int joint = 0; joint <= THR_JOINT_FINGERTIPS; joint++) {
        if (!joints[joint].name)
            continue;
        skeleton.joints[joint] = make_joint(joint, THR_LEFT);
        if (joint > THR_JOINT_HEAD)
            skeleton.joints[thr_mannequin_sided(joint, THR_RIGHT)] = make_joint(joint, THR_RIGHT);
    }
    name_limbs(&skeleton.humanoid, THR_LEFT);
    name_limbs(&skeleton.humanoid, THR_RIGHT);
    return skeleton;
}
