#include "motion/pose/room.h"

#include "motion/match/room.h"
#include "motion/match/seat.h"
#include "motion/pose/arm.h"
#include "motion/rig/rotation.h"

/* Tuned on doors and corridors. Lengths are in half widths of the body. */
#define SHOULDER_RADIUS 0.22f
#define HEAD_RADIUS 0.5f
#define ELBOW_RADIUS 0.22f
#define HAND_RADIUS 0.3f
#define ELBOW_FOLLOWS 0.45f /* share of the hand's move */
#define FOREARM_CLEARS 0.8f /* share of its depth in the ellipse below, which is generous */
#define MAX_LEAN 0.4f       /* at the shoulders */
#define TRUNK_WIDTH 0.8f    /* of the ellipse about the spine that an arm is not pushed into */
#define TRUNK_DEPTH 0.68f
#define TUCKS_FROM 0.82f /* closeness beside an arm, at which its hand comes round to the front */
#define TUCKED_AT 1.12f
#define TUCKED_ASIDE 0.55f
#define TUCKED_AHEAD 0.6f
#define TUCKED_REACH 0.93f /* of the arm's length, below the shoulder */

typedef struct {
    const ThrSkeleton *skeleton;
    ThrRoomNow now;
    float yaw; /* the root's */
    float weight;
    float upright;      /* 0 on a seat, where the hands have their place */
    vec3s waist, chest; /* before leaning */
    vec3s lean;         /* the move of the chest */
    float sine, cosine; /* of half the twist, which the belly has */
} Squeeze;

/* 0 at the waist, and 1 at the shoulders. */
static float height_share(const Squeeze *squeeze, vec3s point)
{
    return (point.y - squeeze->waist.y) / MAX(squeeze->chest.y - squeeze->waist.y, 0.01f);
}

static vec3s push(const Squeeze *squeeze, vec3s centre, float radius)
{
    centre = glms_vec3_muladds(squeeze->lean, height_share(squeeze, centre), centre);
    return glms_vec3_scale(
        thr_room_push(&squeeze->now, squeeze->yaw, centre, radius * squeeze->now.width),
        squeeze->weight);
}

/* Turns a joint about an axis of the root's space. */
static void turn_joint(const ThrSkeleton *skeleton, int joint, vec3s turn, ThrTransform *joints)
{
    versors above = thr_joint_place(skeleton, joints, skeleton->joints[joint].parent).rotation;
    joints[joint].rotation =
        glms_quat_mul(thr_rotation_from_vector(thr_unrotate(above, turn)), joints[joint].rotation);
}

/* The head goes on looking where it did. */
static void twist_shoulders(const Squeeze *squeeze, ThrTransform *joints)
{
    const ThrHumanoid *body = &squeeze->skeleton->humanoid;
    float twist = squeeze->now.twist;
    turn_joint(squeeze->skeleton, body->spine, (vec3s){{0, twist / 2, 0}}, joints);
    turn_joint(squeeze->skeleton, body->chest, (vec3s){{0, twist / 2, 0}}, joints);
    const int above[] = {body->neck, body->head};
    for (int i = 0; i < 2; i++) {
        if (above[i] >= 0)
            turn_joint(squeeze->skeleton, above[i], (vec3s){{0, -0.4f * twist, 0}}, joints);
    }
}

static void lean_away(Squeeze *squeeze, const ThrPlacedArm arms[2], ThrTransform *joints)
{
    const ThrHumanoid *body = &squeeze->skeleton->humanoid;
    vec3s move = glms_vec3_add(push(squeeze, arms[0].upper.translation, SHOULDER_RADIUS),
                               push(squeeze, arms[1].upper.translation, SHOULDER_RADIUS));
    vec3s head =
        glms_vec3_muladds(glms_vec3_sub(squeeze->chest, squeeze->waist), 0.5f, squeeze->chest);
    move = glms_vec3_muladds(push(squeeze, head, HEAD_RADIUS), 0.6f, move);
    float length = glms_vec3_norm(move);
    if (length < 1e-5f)
        return;
    float most = MAX_LEAN * squeeze->now.width * (0.5f + 0.5f * squeeze->upright);
    move = glms_vec3_scale(move, most / sqrtf(most * most + length * length));
    vec3s trunk = glms_vec3_sub(squeeze->chest, squeeze->waist);
    vec3s turn = glms_vec3_divs(glms_vec3_cross(trunk, move), glms_vec3_norm2(trunk));
    turn_joint(squeeze->skeleton, body->spine, turn, joints);
    squeeze->lean = move;
}

/* In half axes of the ellipse round the spine, at that point's height. */
static vec3s from_spine(const Squeeze *squeeze, vec3s point, vec3s *spine)
{
    float share = glm_clamp_zo(height_share(squeeze, point));
    *spine = glms_vec3_lerp(squeeze->waist, squeeze->chest, share);
    spine->y = point.y;
    vec3s seen = thr_turn_by(glms_vec3_sub(point, *spine), -squeeze->sine, squeeze->cosine);
    float width = squeeze->now.width;
    return (vec3s){{seen.x / (TRUNK_WIDTH * width), 0, seen.z / (TRUNK_DEPTH * width)}};
}

/* A point that has been moved comes no further into the trunk than the pose had it. */
static vec3s keep_off_trunk(const Squeeze *squeeze, vec3s had, vec3s point)
{
    vec3s spine;
    float least = MIN(glms_vec3_norm(from_spine(squeeze, had, &spine)), 1);
    float out = glms_vec3_norm(from_spine(squeeze, point, &spine)) + 1e-6f;
    return out < least ? glms_vec3_muladds(glms_vec3_sub(point, spine), least / out, spine) : point;
}

/* With no room beside the hip, a hanging hand is carried in front of the thigh. */
static vec3s tuck_wrist(const Squeeze *squeeze, const ThrPlacedArm *arm, int side)
{
    float sign = side == THR_LEFT ? 1 : -1;
    vec3s wrist = arm->hand.translation;
    float beside = thr_room_closeness(&squeeze->now, squeeze->yaw + sign * THR_TAU / 4);
    float tuck = glm_smoothstep(TUCKS_FROM, TUCKED_AT, beside) * squeeze->weight * squeeze->upright;
    if (tuck <= 0)
        return wrist;
    vec3s shoulder = arm->upper.translation;
    float length = glms_vec3_distance(shoulder, arm->lower.translation) +
                   glms_vec3_distance(arm->lower.translation, wrist);
    tuck *= glm_smoothstep(0.6f, 0.85f, (shoulder.y - wrist.y) / length);
    /* Hands that are clasped, before or behind, are out of the way already. */
    tuck *= glm_smoothstep(0.2f, TUCKED_ASIDE,
                           sign * (wrist.x - squeeze->waist.x) / squeeze->now.width);
    vec3s front = {{sign * TUCKED_ASIDE, 0, TUCKED_AHEAD}};
    front = glms_vec3_muladds(thr_turn_by(front, squeeze->sine, squeeze->cosine),
                              squeeze->now.width, squeeze->waist);
    front.y = MAX(wrist.y, shoulder.y - TUCKED_REACH * length);
    return glms_vec3_lerp(wrist, front, tuck);
}

static void tuck_arm(const Squeeze *squeeze, const ThrPlacedArm *arm, int side,
                     ThrTransform *joints)
{
    vec3s wrist = tuck_wrist(squeeze, arm, side);
    wrist = keep_off_trunk(squeeze, arm->hand.translation,
                           glms_vec3_add(wrist, push(squeeze, wrist, HAND_RADIUS)));
    /* The elbow follows the hand, and sinks or rises, which draws in an outstretched arm. */
    vec3s moved = glms_vec3_sub(wrist, arm->hand.translation);
    vec3s elbow = glms_vec3_muladds(moved, ELBOW_FOLLOWS, arm->lower.translation);
    float raised = (elbow.y - arm->upper.translation.y) / squeeze->now.width;
    elbow.y += thr_ground_length(moved) * glm_clamp(2 * raised - 1, -1, 1);
    vec3s inward = push(squeeze, elbow, ELBOW_RADIUS);
    if (glms_vec3_norm2(moved) + glms_vec3_norm2(inward) < 1e-10f)
        return;
    elbow = keep_off_trunk(squeeze, arm->lower.translation, glms_vec3_add(elbow, inward));
    /* With both its ends clear, the forearm may still cut the corner. */
    vec3s middle = glms_vec3_center(elbow, wrist);
    vec3s had = glms_vec3_center(arm->lower.translation, arm->hand.translation);
    vec3s outward = glms_vec3_scale(glms_vec3_sub(keep_off_trunk(squeeze, had, middle), middle),
                                    FOREARM_CLEARS);
    elbow = glms_vec3_add(elbow, outward);
    wrist = glms_vec3_add(wrist, outward);
    thr_arm_aim(arm, elbow, wrist, joints);
}

void thr_room_pose(const ThrPerformance *performance, float time, ThrSpot root, float weight,
                   ThrTransform *joints)
{
    Squeeze squeeze = {
        .skeleton = performance->database->skeleton, .yaw = root.yaw, .weight = weight};
    if (weight <= 0 || !thr_room_at(performance->room, time, &squeeze.now))
        return;
    squeeze.upright = 1 - thr_seat_share(performance, time);
    squeeze.now.twist *= weight * (0.4f + 0.6f * squeeze.upright);
    squeeze.waist =
        thr_joint_place(squeeze.skeleton, joints, squeeze.skeleton->humanoid.spine).translation;
    squeeze.sine = sinf(squeeze.now.twist / 2);
    squeeze.cosine = cosf(squeeze.now.twist / 2);
    if (squeeze.now.twist != 0)
        twist_shoulders(&squeeze, joints);
    const ThrPlacedArm arms[] = {thr_arm_place(squeeze.skeleton, joints, THR_LEFT),
                                 thr_arm_place(squeeze.skeleton, joints, THR_RIGHT)};
    squeeze.chest = glms_vec3_center(arms[0].upper.translation, arms[1].upper.translation);
    lean_away(&squeeze, arms, joints);
    for (int side = 0; side < 2; side++)
        tuck_arm(&squeeze, &arms[side], side, joints);
}
