#include "motion/pose/legs.h"

/* Tuned by hand. Shares of the leg's length. A swinging leg eases to a stop short of STRAIGHT. */
#define STRAIGHT 0.9995f
#define DEEPEST_SINK 0.4f
#define SWING_SLACK 0.25f
#define STRETCHES_AT 0.985f

/* A leg as the clips have it, in the space of the root. */
typedef struct {
    versors above_thigh;
    ThrTransform thigh, shin, foot;
    versors above_shin, above_foot;
    float upper, lower; /* lengths */
    float max_stretch;  /* see ThrLimbMetrics */
} Leg;

static Leg place_leg(const ThrSkeleton *skeleton, const ThrLimbMetrics *limb,
                     const ThrTransform *joints, ThrTransform hips)
{
    const ThrLeg *parts = &limb->joints;
    Leg leg = {.max_stretch = limb->max_stretch};
    ThrTransform above =
        thr_joint_place_parent(skeleton, joints, parts->thigh, skeleton->humanoid.hips, hips);
    leg.above_thigh = above.rotation;
    leg.thigh = thr_transform_mul(above, joints[parts->thigh]);
    above = thr_joint_place_parent(skeleton, joints, parts->shin, parts->thigh, leg.thigh);
    leg.above_shin = above.rotation;
    leg.shin = thr_transform_mul(above, joints[parts->shin]);
    above = thr_joint_place_parent(skeleton, joints, parts->foot, parts->shin, leg.shin);
    leg.above_foot = above.rotation;
    leg.foot = thr_transform_mul(above, joints[parts->foot]);
    leg.upper = glms_vec3_distance(leg.thigh.translation, leg.shin.translation);
    leg.lower = glms_vec3_distance(leg.shin.translation, leg.foot.translation);
    return leg;
}

/* A smooth maximum, rounded where the two are within `softness` of each other. */
static float soft_max(float a, float b, float softness)
{
    float near = MAX(softness - fabsf(a - b), 0);
    return MAX(a, b) + near * near / (4 * softness);
}

/* How far the hip must sink for the leg to reach its foot. */
static float sink_for(const Leg *leg, const ThrFootPose *foot)
{
    float length = leg->upper + leg->lower;
    vec3s span = glms_vec3_sub(leg->thigh.translation, foot->ankle);
    length *= leg->max_stretch;
    float upright = glm_pow2(THR_REACH * length) - span.x * span.x - span.z * span.z;
    return span.y - sqrtf(MAX(upright, length * length / 4)) - SWING_SLACK * length * foot->aloft;
}

static float pelvis_sink(const Leg legs[2], const ThrFootPose feet[2], float planned)
{
    float length = legs[0].upper + legs[0].lower;
    float softness = 0.004f * length;
    float sink = soft_max(sink_for(&legs[0], &feet[0]), sink_for(&legs[1], &feet[1]), softness);
    return -soft_max(-soft_max(sink, planned, softness), -DEEPEST_SINK * length, 0.05f * length);
}

/* The shortest turn from one direction to another. They are never nearly opposite. */
static versors turn_between(vec3s from, vec3s to, float lengths)
{
    vec3s axis = glms_vec3_cross(from, to);
    return glms_quat_normalize(
        (versors){{axis.x, axis.y, axis.z, lengths + glms_vec3_dot(from, to)}});
}

static versors seen_from(versors parent, versors rotation)
{
    return glms_quat_mul(glms_quat_conjugate(parent), rotation);
}

static float eased_span(const Leg *leg, float wanted, float aloft)
{
    float length = leg->upper + leg->lower;
    float easy = (THR_REACH - 0.02f * aloft) * length;
    float over = wanted - easy;
    float room = STRAIGHT * length - easy;
    float span = over > 0 ? easy + room * over / sqrtf(room * room + over * over) : wanted;
    return MAX(span, fabsf(leg->upper - leg->lower) + 0.1f * length);
}

static void set_rotation(ThrTransform *joint, versors rotation, float ik_weight)
{
    joint->rotation =
        ik_weight < 1 ? thr_rotation_mix(joint->rotation, rotation, ik_weight) : rotation;
}

static void reach_foot(const ThrLimbMetrics *limb, const Leg *leg, const ThrFootPose *foot,
                       float sink, float ik_weight, ThrTransform *joints)
{
    vec3s to_foot = glms_vec3_sub(foot->ankle, leg->thigh.translation);
    to_foot.y += sink;
    float wanted = glms_vec3_norm(to_foot) + 1e-9f;
    vec3s down = glms_vec3_scale(to_foot, 1 / wanted);
    float span = eased_span(leg, wanted, foot->aloft);

    /* The knee points half-to_foot between where the clip has it and where the foot points. */
    vec3s hinge = glms_vec3_add(thr_rotate(leg->thigh.rotation, limb->knee_hinge), foot->left);
    vec3s ahead = glms_vec3_normalize(glms_vec3_cross(down, hinge));
    float axial = (span * span + leg->upper * leg->upper - leg->lower * leg->lower) / (2 * span);
    float out = sqrtf(MAX(leg->upper * leg->upper - axial * axial, 0));
    vec3s thigh = glms_vec3_add(glms_vec3_scale(down, axial), glms_vec3_scale(ahead, out));
    vec3s shin = glms_vec3_sub(glms_vec3_scale(down, span), thigh);

    vec3s old_thigh = glms_vec3_sub(leg->shin.translation, leg->thigh.translation);
    versors hip_turn = turn_between(old_thigh, thigh, leg->upper * leg->upper);
    /* The shin is turned as if the thigh had not moved. */
    vec3s old_shin = glms_vec3_sub(leg->foot.translation, leg->shin.translation);
    versors knee_turn = turn_between(old_shin, thr_rotate(glms_quat_conjugate(hip_turn), shin),
                                     leg->lower * leg->lower);
    versors above_foot = glms_quat_mul(glms_quat_mul(hip_turn, knee_turn), leg->above_foot);

    const ThrLeg *parts = &limb->joints;
    set_rotation(&joints[parts->thigh],
                 seen_from(leg->above_thigh, glms_quat_mul(hip_turn, leg->thigh.rotation)),
                 ik_weight);
    set_rotation(&joints[parts->shin],
                 seen_from(leg->above_shin, glms_quat_mul(knee_turn, leg->shin.rotation)),
                 ik_weight);
    set_rotation(&joints[parts->foot], seen_from(above_foot, foot->rotation), ik_weight);
    if (parts->toe >= 0) {
        vec3s axis = glms_vec3_scale(limb->toe_hinge, -sinf(foot->toe_bend / 2));
        versors bend = {{axis.x, axis.y, axis.z, cosf(foot->toe_bend / 2)}};
        set_rotation(&joints[parts->toe], glms_quat_mul(bend, limb->toe_rest), ik_weight);
    }
}

/* Stretching begins before the knee is straight, so that the knee never snaps. */
static float stretch_for(const Leg *leg, const ThrFootPose *foot, float sink)
{
    vec3s to_foot = glms_vec3_sub(foot->ankle, leg->thigh.translation);
    to_foot.y += sink;
    float needed = glms_vec3_norm(to_foot) / (STRETCHES_AT * (leg->upper + leg->lower));
    return MIN(soft_max(needed, 1, 0.03f), leg->max_stretch / STRETCHES_AT);
}

static void stretch(const ThrSkeleton *skeleton, const ThrLeg *parts, float factor,
                    ThrTransform *joints)
{
    for (int at = parts->foot; at != parts->thigh; at = skeleton->joints[at].parent)
        joints[at].translation = glms_vec3_scale(joints[at].translation, factor);
}

void thr_legs_reach(const ThrMotionDatabase *database, const ThrFootPose feet[2], float depth,
                    float ik_weight, ThrTransform *joints)
{
    const ThrSkeleton *skeleton = database->skeleton;
    ThrTransform *hips = &joints[skeleton->humanoid.hips];
    ThrTransform above = thr_joint_place_parent(skeleton, joints, skeleton->humanoid.hips, -1,
                                                THR_TRANSFORM_IDENTITY);
    ThrTransform placed = thr_transform_mul(above, *hips);
    Leg legs[2];
    for (int side = 0; side < 2; side++)
        legs[side] = place_leg(skeleton, &database->limbs[side], joints, placed);

    float sink = pelvis_sink(legs, feet, depth);
    vec3s lowered =
        thr_rotate(glms_quat_conjugate(above.rotation), (vec3s){{0, -sink * ik_weight, 0}});
    hips->translation = glms_vec3_add(hips->translation, lowered);
    for (int side = 0; side < 2; side++) {
        const ThrLimbMetrics *limb = &database->limbs[side];
        if (limb->max_stretch > 1) {
            stretch(skeleton, &limb->joints,
                    glm_lerp(1, stretch_for(&legs[side], &feet[side], sink), ik_weight), joints);
            legs[side] = place_leg(skeleton, limb, joints, placed);
        }
        reach_foot(limb, &legs[side], &feet[side], sink, ik_weight, joints);
    }
}
