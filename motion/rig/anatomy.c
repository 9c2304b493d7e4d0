#include "motion/rig/anatomy.h"

vec3s thr_body_waist(const ThrHumanoid *body, const ThrTransform *placed)
{
    return glms_vec3_center(placed[body->legs[0].thigh].translation,
                            placed[body->legs[1].thigh].translation);
}

vec3s thr_body_shoulders(const ThrHumanoid *body, const ThrTransform *placed)
{
    return glms_vec3_center(placed[body->arms[0].upper].translation,
                            placed[body->arms[1].upper].translation);
}

/* Hips and shoulders twist against each other in a step, so their mean is steadier than either. */
vec3s thr_body_left(const ThrHumanoid *body, const ThrTransform *placed)
{
    vec3s hips = thr_span(placed, body->legs[THR_RIGHT].thigh, body->legs[THR_LEFT].thigh);
    vec3s shoulders = thr_span(placed, body->arms[THR_RIGHT].upper, body->arms[THR_LEFT].upper);
    return glms_vec3_add(glms_vec3_normalize(hips), glms_vec3_normalize(shoulders));
}

versors thr_body_trunk(const ThrHumanoid *body, const ThrTransform *placed)
{
    vec3s up = glms_vec3_normalize(
        glms_vec3_sub(thr_body_shoulders(body, placed), thr_body_waist(body, placed)));
    return thr_rotation_from_axes(thr_reject(thr_body_left(body, placed), up), up);
}

float thr_body_yaw(const ThrHumanoid *body, const ThrTransform *placed)
{
    vec3s left = thr_body_left(body, placed);
    return atan2f(-left.z, left.x);
}

float thr_body_leg_length(const ThrHumanoid *body, const ThrTransform *placed)
{
    return (thr_limb_length(thr_leg_limb(&body->legs[0]), placed) +
            thr_limb_length(thr_leg_limb(&body->legs[1]), placed)) /
           2;
}

float thr_skeleton_leg_length(const ThrSkeleton *skeleton)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_place_rest(skeleton, rest);
    return thr_body_leg_length(&skeleton->humanoid, rest);
}

float thr_limb_length(ThrLimb limb, const ThrTransform *placed)
{
    return glms_vec3_norm(thr_span(placed, limb.top, limb.middle)) +
           glms_vec3_norm(thr_span(placed, limb.middle, limb.end));
}

vec3s thr_limb_bend(ThrLimb limb, const ThrTransform *placed)
{
    const float min_sine = 0.25f;
    vec3s axis = glms_vec3_cross(glms_vec3_normalize(thr_span(placed, limb.top, limb.middle)),
                                 glms_vec3_normalize(thr_span(placed, limb.middle, limb.end)));
    float sine = glms_vec3_norm(axis);
    return glms_vec3_scale(axis, sine > min_sine ? (sine - min_sine) / sine : 0);
}

void thr_sole_place(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *placed,
                    vec3s points[THR_SOLE_POINTS])
{
    int toe = leg->toe >= 0 ? leg->toe : leg->foot;
    ThrTransform back = thr_transform_mul(placed[leg->foot], thr_transform_invert(rest[leg->foot]));
    ThrTransform front = thr_transform_mul(placed[toe], thr_transform_invert(rest[toe]));
    points[THR_HEEL] = thr_transform_point(back, leg->heel);
    points[THR_BALL] = thr_transform_point(front, leg->ball);
    points[THR_TIP] = thr_transform_point(front, leg->tip);
}

float thr_sole_lowest(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *placed)
{
    vec3s points[THR_SOLE_POINTS];
    thr_sole_place(leg, rest, placed, points);
    return fminf(points[THR_HEEL].y, fminf(points[THR_BALL].y, points[THR_TIP].y));
}

static void move_branch(const ThrSkeleton *skeleton, ThrTransform *placed, int joint,
                        ThrTransform move)
{
    for (int i = joint; i < (int)skeleton->joint_count; i++) {
        if (thr_skeleton_is_under(skeleton, i, joint))
            placed[i] = thr_transform_mul(move, placed[i]);
    }
}

void thr_pose_turn(const ThrSkeleton *skeleton, ThrTransform *placed, int joint, versors turn)
{
    vec3s pivot = placed[joint].translation;
    move_branch(skeleton, placed, joint,
                (ThrTransform){turn, glms_vec3_sub(pivot, thr_rotate(turn, pivot))});
}

void thr_pose_shift(const ThrSkeleton *skeleton, ThrTransform *placed, int joint, vec3s shift)
{
    move_branch(skeleton, placed, joint, (ThrTransform){glms_quat_identity(), shift});
}
