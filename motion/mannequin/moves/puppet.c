#include "motion/mannequin/moves/puppet.h"

static versors pitched(float degrees)
{
    return glms_quatv(glm_rad(degrees), GLMS_XUP);
}

static versors yawed(float degrees)
{
    return thr_yaw_rotation(glm_rad(degrees));
}

static versors rolled(float degrees)
{
    return glms_quatv(glm_rad(degrees), GLMS_ZUP);
}

versors thr_attitude_rotation(ThrAttitude attitude)
{
    return glms_quat_mul(yawed(attitude.yaw),
                         glms_quat_mul(rolled(attitude.roll), pitched(attitude.pitch)));
}

/* From a joint to another, at rest. */
static vec3s bone(ThrMannequinJoint from, ThrMannequinJoint to, int side)
{
    return glms_vec3_sub(thr_mannequin_joint_at(to, side), thr_mannequin_joint_at(from, side));
}

static vec3s ankle_to_sole(float z)
{
    vec3s ankle = thr_mannequin_joint_at(THR_JOINT_FOOT, THR_LEFT);
    return (vec3s){{0, -ankle.y, z - ankle.z}};
}

ThrFootControl thr_foot_rolled(vec2s at, float yaw, float pitch)
{
    vec3s heel = ankle_to_sole(THR_MANNEQUIN_HEEL);
    vec3s pivot = pitch < 0 ? heel : bone(THR_JOINT_FOOT, THR_JOINT_TOE, THR_LEFT);
    vec3s moved = glms_vec3_sub(pivot, thr_rotate(pitched(pitch), pivot));
    vec3s ankle = glms_vec3_add((vec3s){{at.x, -heel.y, at.y}}, thr_rotate(yawed(yaw), moved));
    return (ThrFootControl){
        .ankle = ankle, .yaw = yaw, .pitch = pitch, .toe_pitch = fminf(pitch, 0)};
}

float thr_foot_clearance(const ThrFootControl *foot)
{
    vec3s to_toe = bone(THR_JOINT_FOOT, THR_JOINT_TOE, THR_LEFT);
    vec3s toe_to_tip = glms_vec3_sub(ankle_to_sole(THR_MANNEQUIN_TIP), to_toe);
    float heel = thr_rotate(pitched(foot->pitch), ankle_to_sole(THR_MANNEQUIN_HEEL)).y;
    float tip = thr_rotate(pitched(foot->pitch), to_toe).y +
                thr_rotate(pitched(foot->toe_pitch), toe_to_tip).y;
    return foot->ankle.y + fminf(heel, tip);
}

static vec3s hip_to_ankle(const ThrPuppet *puppet, int side)
{
    vec3s hips = glms_vec3_add(thr_mannequin_joint_at(THR_JOINT_HIPS, side), puppet->shift);
    ThrTransform pelvis = {thr_attitude_rotation(puppet->pelvis), hips};
    vec3s hip = thr_transform_point(pelvis, bone(THR_JOINT_HIPS, THR_JOINT_THIGH, side));
    return glms_vec3_sub(puppet->feet[side].ankle, hip);
}

float thr_puppet_overreach(const ThrPuppet *puppet, float knee)
{
    float thigh = glms_vec3_norm(bone(THR_JOINT_THIGH, THR_JOINT_SHIN, THR_LEFT));
    float shin = glms_vec3_norm(bone(THR_JOINT_SHIN, THR_JOINT_FOOT, THR_LEFT));
    float reach_squared = thigh * thigh + shin * shin + 2 * thigh * shin * cosf(glm_rad(knee));
    float overreach = -INFINITY;
    for (int side = 0; side < 2; side++) {
        vec3s leg = hip_to_ankle(puppet, side);
        overreach = fmaxf(overreach,
                          -leg.y - sqrtf(fmaxf(reach_squared - leg.x * leg.x - leg.z * leg.z, 0)));
    }
    return overreach;
}

/* Taking the greater of two legs' needs softly keeps the hips from jolting as the weight changes
 * sides. */
void thr_puppet_settle(ThrPuppet *puppet)
{
    float needs[2];
    for (int side = 0; side < 2; side++) {
        ThrPuppet one_legged = *puppet;
        one_legged.feet[1 - side].ankle.y += 0.2f;
        needs[side] = thr_puppet_overreach(&one_legged, THR_MIN_KNEE);
    }
    puppet->shift.y -= (needs[0] + needs[1] + hypotf(needs[0] - needs[1], 0.001f)) / 2;
}

/* The hip over the bearing leg rises, and the shoulders tilt the other way. */
void thr_puppet_shift_weight(ThrPuppet *puppet, float weight, float late)
{
    puppet->shift.x += 0.045f * weight;
    puppet->pelvis.roll += 4.2f * weight;
    puppet->pelvis.yaw += 3 * weight;
    puppet->chest.roll -= 1.8f * late;
    puppet->head.roll += late;
    for (int side = 0; side < 2; side++)
        puppet->arms[side].spread += 1.5f * thr_side_sign(side) * weight + 1.2f * weight * weight;
}

/* The angle of a triangle between the sides `a` and `b`, in degrees. */
static float corner(float a, float b, float opposite)
{
    return glm_deg(acosf(glm_clamp((a * a + b * b - opposite * opposite) / (2 * a * b), -1, 1)));
}

/* The pitch that makes a leg's bone hang straight down. */
static float plumb(vec3s rest)
{
    return glm_deg(atan2f(rest.z, -rest.y));
}

/* Turns a limb that hangs straight down to point along `direction`, with its hinge square to
 * `facing`. */
static versors aim_limb(vec3s direction, float facing)
{
    vec3s seen = thr_rotate(yawed(-facing), direction);
    return thr_attitude_rotation((ThrAttitude){
        .yaw = facing,
        .pitch = glm_deg(atan2f(-seen.z, hypotf(seen.x, seen.y))),
        .roll = glm_deg(atan2f(seen.x, -seen.y)),
    });
}

static void turn_leg(const ThrPuppet *puppet, int side, versors *turns)
{
    const ThrFootControl *foot = &puppet->feet[side];
    vec3s thigh = bone(THR_JOINT_THIGH, THR_JOINT_SHIN, side);
    vec3s shin = bone(THR_JOINT_SHIN, THR_JOINT_FOOT, side);
    vec3s leg = hip_to_ankle(puppet, side);

    /* The knee points most of the way from the pelvis's facing to the foot's. */
    versors aim = aim_limb(leg, glm_lerp(puppet->pelvis.yaw, foot->yaw, 0.7f));
    float upper = glms_vec3_norm(thigh), lower = glms_vec3_norm(shin), span = glms_vec3_norm(leg);
    turns[thr_mannequin_sided(THR_JOINT_THIGH, side)] =
        glms_quat_mul(aim, pitched(plumb(thigh) - corner(upper, span, lower)));
    turns[thr_mannequin_sided(THR_JOINT_SHIN, side)] =
        glms_quat_mul(aim, pitched(plumb(shin) + corner(lower, span, upper)));
    turns[thr_mannequin_sided(THR_JOINT_FOOT, side)] =
        glms_quat_mul(yawed(foot->yaw), pitched(foot->pitch));
    turns[thr_mannequin_sided(THR_JOINT_TOE, side)] =
        glms_quat_mul(yawed(foot->yaw), pitched(foot->toe_pitch));
}

static void turn_arm(const ThrPuppet *puppet, int side, versors *turns)
{
    const ThrArmControl *arm = &puppet->arms[side];
    float sign = thr_side_sign(side);
    versors hang = rolled(-sign * THR_MANNEQUIN_ARM_SPREAD);

    /* The shoulder blade follows the arm a little. */
    float raised = 0.15f * (arm->spread - 30) + 0.2f * fmaxf(arm->swing - 60, 0);
    ThrAttitude blade = {.yaw = -sign * 0.14f * fminf(arm->swing, 60),
                         .roll = sign * (puppet->shrug + raised)};
    turns[thr_mannequin_sided(THR_JOINT_SHOULDER, side)] =
        glms_quat_mul(turns[THR_JOINT_CHEST], thr_attitude_rotation(blade));

    versors upper = thr_attitude_rotation(
        (ThrAttitude){puppet->chest.yaw, -arm->swing, puppet->chest.roll + sign * arm->spread});
    upper = glms_quat_mul(upper, yawed(-sign * arm->inward));
    versors lower = glms_quat_mul(upper, pitched(-arm->elbow));
    /* With no twist joints, the elbow and the wrist share the forearm's twist. */
    versors half_twist = yawed(-sign * arm->pronate / 2);
    lower = glms_quat_mul(lower, half_twist);
    versors hand = glms_quat_mul(glms_quat_mul(lower, half_twist), pitched(-arm->wrist));
    turns[thr_mannequin_sided(THR_JOINT_ARM, side)] = glms_quat_mul(upper, hang);
    turns[thr_mannequin_sided(THR_JOINT_FOREARM, side)] = glms_quat_mul(lower, hang);
    turns[thr_mannequin_sided(THR_JOINT_HAND, side)] = glms_quat_mul(hand, hang);
}

static void plant_hand(const ThrPuppet *puppet, const ThrSkeleton *skeleton, int side,
                       versors *turns)
{
    const float wrist_height = 0.06f;
    int arm = thr_mannequin_sided(THR_JOINT_ARM, side);
    vec3s shoulder =
        glms_vec3_add(skeleton->joints[THR_JOINT_HIPS].rest.translation, puppet->shift);
    for (const ThrJoint *joint = &skeleton->joints[arm]; joint->parent >= 0;
         joint = &skeleton->joints[joint->parent])
        shoulder =
            glms_vec3_add(shoulder, thr_rotate(turns[joint->parent], joint->rest.translation));
    vec3s direction = glms_vec3_sub(puppet->hands[side].palm, shoulder);
    direction.y += wrist_height;

    float sign = thr_side_sign(side), span = glms_vec3_norm(direction);
    float upper = glms_vec3_norm(bone(THR_JOINT_ARM, THR_JOINT_FOREARM, side));
    float lower = glms_vec3_norm(bone(THR_JOINT_FOREARM, THR_JOINT_HAND, side));
    versors aim = aim_limb(direction, -sign * 25);
    versors reaching[] = {
        glms_quat_mul(aim, pitched(corner(upper, span, lower))),
        glms_quat_mul(glms_quat_mul(aim, pitched(-corner(lower, span, upper))), yawed(-sign * 35)),
        glms_quat_mul(pitched(-86), yawed(-sign * 90)),
    };
    for (int i = 0; i < 3; i++) {
        versors turn = glms_quat_mul(reaching[i], rolled(-sign * THR_MANNEQUIN_ARM_SPREAD));
        turns[arm + i] = thr_rotation_mix(turns[arm + i], turn, puppet->hands[side].ik_weight);
    }
}

void thr_puppet_pose(const ThrPuppet *puppet, const ThrSkeleton *skeleton, ThrTransform *pose)
{
    versors turns[THR_MANNEQUIN_JOINTS]; /* in the root's space */
    versors pelvis = turns[THR_JOINT_HIPS] = thr_attitude_rotation(puppet->pelvis);
    versors chest = turns[THR_JOINT_CHEST] = thr_attitude_rotation(puppet->chest);
    versors head = turns[THR_JOINT_HEAD] = thr_attitude_rotation(puppet->head);
    turns[THR_JOINT_SPINE] = thr_rotation_mix(pelvis, chest, 0.4f);
    turns[THR_JOINT_RIBS] = thr_rotation_mix(pelvis, chest, 0.75f);
    turns[THR_JOINT_NECK] = thr_rotation_mix(chest, head, 0.45f);
    for (int side = 0; side < 2; side++) {
        turn_leg(puppet, side, turns);
        turn_arm(puppet, side, turns);
        if (puppet->hands[side].ik_weight > 0)
            plant_hand(puppet, skeleton, side, turns);
    }

    for (int i = 0; i < THR_JOINT_INDEX; i++) {
        int parent = skeleton->joints[i].parent;
        versors back = parent < 0 ? glms_quat_identity() : glms_quat_conjugate(turns[parent]);
        pose[i].rotation = glms_quat_normalize(glms_quat_mul(back, turns[i]));
        pose[i].translation = skeleton->joints[i].rest.translation;
    }
    for (int i = THR_JOINT_INDEX; i < THR_MANNEQUIN_JOINTS; i++)
        pose[i] = skeleton->joints[i].rest;
    pose[THR_JOINT_HIPS].translation =
        glms_vec3_add(pose[THR_JOINT_HIPS].translation, puppet->shift);
}
