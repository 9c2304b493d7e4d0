#include "motion/rig/anatomy.h"

vec3s thr_body_waist(const ThrHumanoid *body, const ThrTransform *global)
{
    return glms_vec3_center(global[body->legs[0].thigh].translation,
                            global[body->legs[1].thigh].translation);
}

vec3s thr_body_shoulders(const ThrHumanoid *body, const ThrTransform *global)
{
    return glms_vec3_center(global[body->arms[0].upper].translation,
                            global[body->arms[1].upper].translation);
}

/* Hips and shoulders twist against each other in a step, so their mean is steadier than either. */
vec3s thr_body_left(const ThrHumanoid *body, const ThrTransform *global)
{
    vec3s hips = thr_span(global, body->legs[THR_RIGHT].thigh, body->legs[THR_LEFT].thigh);
    vec3s shoulders = thr_span(global, body->arms[THR_RIGHT].upper, body->arms[THR_LEFT].upper);
    return glms_vec3_add(glms_vec3_normalize(hips), glms_vec3_normalize(shoulders));
}

versors thr_body_trunk(const ThrHumanoid *body, const ThrTransform *global)
{
    vec3s up = glms_vec3_normalize(
        glms_vec3_sub(thr_body_shoulders(body, global), thr_body_waist(body, global)));
    return thr_rotation_from_axes(thr_reject(thr_body_left(body, global), up), up);
}

float thr_body_yaw(const ThrHumanoid *body, const ThrTransform *global)
{
    vec3s left = thr_body_left(body, global);
    return atan2f(-left.z, left.x);
}

float thr_body_leg_length(const ThrHumanoid *body, const ThrTransform *global)
{
    return (thr_limb_length(thr_leg_limb(&body->legs[0]), global) +
            thr_limb_length(thr_leg_limb(&body->legs[1]), global)) /
           2;
}

float thr_skeleton_leg_length(const ThrSkeleton *skeleton)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    return thr_body_leg_length(&skeleton->humanoid, rest);
}

float thr_limb_length(ThrLimb limb, const ThrTransform *global)
{
    return glms_vec3_norm(thr_span(global, limb.top, limb.middle)) +
           glms_vec3_norm(thr_span(global, limb.middle, limb.end));
}

vec3s thr_limb_bend(ThrLimb limb, const ThrTransform *global)
{
    const float min_sine = 0.25f;
    vec3s axis = glms_vec3_cross(glms_vec3_normalize(thr_span(global, limb.top, limb.middle)),
                                 glms_vec3_normalize(thr_span(global, limb.middle, limb.end)));
    float sine = glms_vec3_norm(axis);
    return glms_vec3_scale(axis, sine > min_sine ? (sine - min_sine) / sine : 0);
}

void thr_sole_place(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *global,
                    vec3s points[THR_SOLE_POINTS])
{
    int toe = leg->toe >= 0 ? leg->toe : leg->foot;
    ThrTransform back = thr_transform_mul(global[leg->foot], thr_transform_invert(rest[leg->foot]));
    ThrTransform front = thr_transform_mul(global[toe], thr_transform_invert(rest[toe]));
    points[THR_HEEL] = thr_transform_point(back, leg->heel);
    points[THR_BALL] = thr_transform_point(front, leg->ball);
    points[THR_TIP] = thr_transform_point(front, leg->tip);
}

float thr_sole_lowest(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *global)
{
    vec3s points[THR_SOLE_POINTS];
    thr_sole_place(leg, rest, global, points);
    return fminf(points[THR_HEEL].y, fminf(points[THR_BALL].y, points[THR_TIP].y));
}

static void move_branch(const ThrSkeleton *skeleton, ThrTransform *global, int joint,
                        ThrTransform move)
{
    guint8 *hangs = g_newa(guint8, skeleton->joint_count);
    for (int i = joint; i < (int)skeleton->joint_count; i++) {
        int parent = skeleton->joints[i].parent;
        hangs[i] = i == joint || (parent >= joint && hangs[parent]);
        if (hangs[i])
            global[i] = thr_transform_mul(move, global[i]);
    }
}

void thr_pose_turn(const ThrSkeleton *skeleton, ThrTransform *global, int joint, versors turn)
{
    vec3s pivot = global[joint].translation;
    move_branch(skeleton, global, joint,
                (ThrTransform){turn, glms_vec3_sub(pivot, thr_rotate(turn, pivot))});
}

void thr_pose_shift(const ThrSkeleton *skeleton, ThrTransform *global, int joint, vec3s shift)
{
    move_branch(skeleton, global, joint, (ThrTransform){glms_quat_identity(), shift});
}
