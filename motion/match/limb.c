#include "motion/match/limb.h"

static vec2s side_view(ThrSpot foot, vec3s point)
{
    vec3s seen = thr_spot_local(foot, (ThrSpot){point}).at;
    return (vec2s){{seen.y, seen.z}};
}

void thr_limb_init(ThrLimbMetrics *limb, const ThrSkeleton *skeleton, int side)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    const ThrLeg *leg = &skeleton->humanoid.legs[side];
    vec3s hip = rest[leg->thigh].translation;
    vec3s knee = rest[leg->shin].translation;
    vec3s ankle = rest[leg->foot].translation;
    vec3s other_hip = rest[skeleton->humanoid.legs[!side].thigh].translation;
    vec3s sole = glms_vec3_sub(leg->tip, leg->heel);
    ThrSpot foot = {{{ankle.x, leg->heel.y, ankle.z}}, atan2f(sole.x, sole.z)};

    *limb = (ThrLimbMetrics){
        .joints = *leg,
        .length = glms_vec3_distance(hip, knee) + glms_vec3_distance(knee, ankle),
        .thigh = glms_vec3_distance(hip, knee),
        .max_stretch = 1,
        .hip_aside = glms_vec3_distance(hip, other_hip) / 2,
        .ankle = side_view(foot, ankle),
        .heel = side_view(foot, leg->heel),
        .tip = side_view(foot, leg->tip),
        .pivot = side_view(foot, leg->tip),
        .flat = glms_quat_mul(thr_yaw_rotation(-foot.yaw), rest[leg->foot].rotation),
        .knee_hinge = thr_rotate(glms_quat_conjugate(rest[leg->thigh].rotation), GLMS_XUP),
    };
    /* Some rigs have their last joint beneath the ankle, where it is no hinge for toes. */
    if (leg->toe >= 0 && side_view(foot, rest[leg->toe].translation).y < 0.3f * limb->tip.y)
        limb->joints.toe = -1;
    if (limb->joints.toe >= 0) {
        const ThrJoint *toe = &skeleton->joints[leg->toe];
        limb->pivot = side_view(foot, rest[leg->toe].translation);
        limb->toe_rest = toe->rest.rotation;
        limb->toe_hinge = thr_rotate(glms_quat_conjugate(rest[toe->parent].rotation),
                                     thr_turn(GLMS_XUP, foot.yaw));
    }
}

ThrTransform thr_joint_place(const ThrSkeleton *skeleton, const ThrTransform *pose, int joint)
{
    ThrTransform placed = THR_TRANSFORM_IDENTITY;
    for (; joint >= 0; joint = skeleton->joints[joint].parent)
        placed = thr_transform_mul(pose[joint], placed);
    return placed;
}

ThrHips thr_hips_read(const ThrSkeleton *skeleton, const ThrTransform *pose)
{
    ThrHips hips = {0};
    for (int side = 0; side < 2 && skeleton->is_humanoid; side++) {
        const ThrLeg *leg = &skeleton->humanoid.legs[side];
        vec3s hip = thr_joint_place(skeleton, pose, leg->thigh).translation;
        vec3s ankle = thr_joint_place(skeleton, pose, leg->foot).translation;
        hips.sides[side] = glms_vec4(hip, glms_vec3_distance(hip, ankle));
    }
    return hips;
}

ThrSpot thr_limb_read(const ThrLimbMetrics *limb, ThrTransform foot, float *pitch)
{
    versors turn = glms_quat_mul(foot.rotation, glms_quat_conjugate(limb->flat));
    /* The sideways axis gives the facing even when the foot points straight down. */
    vec3s left = thr_rotate(turn, GLMS_XUP);
    float yaw = atan2f(-left.z, left.x);
    vec3s ahead = thr_turn(thr_rotate(turn, GLMS_ZUP), -yaw);
    *pitch = atan2f(-ahead.y, ahead.z);
    vec2s ankle = thr_limb_roll(limb, sinf(*pitch), cosf(*pitch));
    return (ThrSpot){glms_vec3_sub(foot.translation, thr_turn((vec3s){{0, ankle.x, ankle.y}}, yaw)),
                     yaw};
}
