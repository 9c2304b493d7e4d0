/* The rest pose of a file without a mesh cannot be trusted: it may splay its legs, be the first
 * frame of a run, or have every bone along one axis. But the takes show which way knees and elbows
 * bend, and how a foot lies when it is flat. From that we build a standing pose. */
#include "motion/rig/build.h"

#include "motion/rig/anatomy.h"

#include <stdlib.h>

typedef struct {
    const ThrSkeleton *skeleton;
    const ThrHumanoid *body;
    const ThrPoseSamples *samples;
    ThrTransform *pose; /* global; it becomes the rest pose */
    float leg;
} RestPose;

/* Artists model along the axes, so a direction that is near one was meant to be on it. */
static vec3s snap(vec3s direction, float min_cosine)
{
    vec3s axis = thr_nearest_axis(direction);
    direction = glms_vec3_normalize(direction);
    return glms_vec3_dot(axis, direction) > min_cosine ? axis : direction;
}

versors thr_upright_rotation(const ThrHumanoid *body, const ThrTransform *global)
{
    vec3s ankles = glms_vec3_center(global[body->legs[0].foot].translation,
                                    global[body->legs[1].foot].translation);
    vec3s up = snap(glms_vec3_sub(thr_body_shoulders(body, global), ankles), 0.9f);
    vec3s left = snap(thr_reject(thr_body_left(body, global), up), 0.99f);
    return glms_quat_conjugate(thr_rotation_from_axes(thr_reject(left, up), up));
}

static vec3s direction(const ThrTransform *global, int from, int to)
{
    return glms_vec3_normalize(thr_span(global, from, to));
}

/* Whether an upright pose was made to be a reference: its sides alike and its legs straight down.
 */
static gboolean is_reference(const RestPose *rest)
{
    const ThrHumanoid *body = rest->body;
    const ThrLimb limbs[2][2] = {{thr_leg_limb(&body->legs[0]), thr_leg_limb(&body->legs[1])},
                                 {thr_arm_limb(&body->arms[0]), thr_arm_limb(&body->arms[1])}};
    for (int i = 0; i < 2; i++) {
        vec3s left = direction(rest->pose, limbs[i][0].top, limbs[i][0].end);
        vec3s right = direction(rest->pose, limbs[i][1].top, limbs[i][1].end);
        right.x = -right.x;
        if (glms_vec3_distance(left, right) > 0.08f || (i == 0 ? left.y > -0.85f : left.y > 0.3f))
            return FALSE;
    }
    return thr_rotate(thr_body_trunk(body, rest->pose), THR_Y_AXIS).y > 0.97f;
}

/* The mean rotation of a joint as seen from another, or else from the trunk. */
static versors mean_rotation(const RestPose *rest, int joint, int seen_from)
{
    versors sum = {0};
    for (guint i = 0; i < rest->samples->count; i++) {
        const ThrTransform *pose = thr_sampled_pose(rest->samples, i);
        versors frame =
            seen_from >= 0 ? pose[seen_from].rotation : thr_body_trunk(rest->body, pose);
        thr_rotation_accumulate(&sum,
                                glms_quat_mul(glms_quat_conjugate(frame), pose[joint].rotation), 1);
    }
    return glms_quat_normalize(sum);
}

static void set_rotation(const RestPose *rest, int joint, versors rotation)
{
    thr_pose_turn(rest->skeleton, rest->pose, joint,
                  glms_quat_normalize(thr_rotation_delta(rest->pose[joint].rotation, rotation)));
}

static void take_mean_relation(const RestPose *rest, int joint, int above)
{
    set_rotation(rest, joint,
                 glms_quat_mul(rest->pose[above].rotation, mean_rotation(rest, joint, above)));
}

static void take_mean_pose(const RestPose *rest)
{
    for (int i = 0; i < (int)rest->skeleton->joint_count; i++)
        set_rotation(rest, i, mean_rotation(rest, i, -1));
}

static gboolean is_upright(const RestPose *rest, const ThrTransform *pose)
{
    return thr_rotate(thr_body_trunk(rest->body, pose), THR_Y_AXIS).y > 0.7f;
}

/* People look where they go, however far they lean and however the markers sat on their heads.
 * But a head that is bowed further than `max_angle` radians was meant to be. */
static void level_head(const RestPose *rest, float max_angle)
{
    int head = rest->body->head;
    versors sum = {0};
    for (guint i = 0; head >= 0 && i < rest->samples->count; i++) {
        const ThrTransform *pose = thr_sampled_pose(rest->samples, i);
        versors ahead = thr_yaw_rotation(-thr_body_yaw(rest->body, pose));
        if (is_upright(rest, pose))
            thr_rotation_accumulate(&sum, glms_quat_mul(ahead, pose[head].rotation), 1);
    }
    if (glms_quat_norm(sum) == 0)
        return;
    vec3s turn = thr_rotation_to_vector(
        thr_rotation_delta(rest->pose[head].rotation, glms_quat_normalize(sum)));
    thr_pose_turn(rest->skeleton, rest->pose, head,
                  thr_rotation_from_vector(
                      glms_vec3_scale(turn, fminf(max_angle / glms_vec3_norm(turn), 1))));
}

/* Lays a limb straight along `along`, so that it would bend about `hinge`. */
static void straighten(const RestPose *rest, ThrLimb limb, vec3s along, vec3s hinge)
{
    const int joints[] = {limb.top, limb.middle, limb.end};
    for (int i = 0; i < 2; i++) {
        const ThrTransform *bone = &rest->pose[joints[i]];
        thr_pose_turn(rest->skeleton, rest->pose, joints[i],
                      thr_rotation_between(thr_span(rest->pose, joints[i], joints[i + 1]), along));
        /* A limb that hardly ever bends keeps the twist that it has. */
        vec3s seen = glms_vec3_scale(hinge, 0.01f * rest->samples->count);
        for (guint j = 0; j < rest->samples->count; j++) {
            const ThrTransform *pose = thr_sampled_pose(rest->samples, j);
            versors back = thr_rotation_delta(pose[joints[i]].rotation, bone->rotation);
            seen = glms_vec3_add(seen, thr_rotate(back, thr_limb_bend(limb, pose)));
        }
        thr_pose_turn(rest->skeleton, rest->pose, joints[i],
                      thr_rotation_delta(thr_rotation_from_axes(along, seen),
                                         thr_rotation_from_axes(along, hinge)));
    }
}

/* The toe, or else whatever marks the end of the foot, or else the foot itself. */
static int foot_end(const RestPose *rest, const ThrLeg *leg)
{
    if (leg->toe >= 0)
        return leg->toe;
    for (int i = leg->foot + 1; i < (int)rest->skeleton->joint_count; i++) {
        if (rest->skeleton->joints[i].parent == leg->foot)
            return i;
    }
    return leg->foot;
}

typedef struct {
    float height;
    const ThrTransform *pose;
} FootSample;

static int compare_heights(const void *a, const void *b)
{
    float difference = ((const FootSample *)a)->height - ((const FootSample *)b)->height;
    return (difference > 0) - (difference < 0);
}

/* A foot is flat when its ankle and its toe are lowest together, beneath the body. */
static void flatten_foot(const RestPose *rest, const ThrLeg *leg)
{
    int end = foot_end(rest, leg);
    g_autofree FootSample *feet = g_new(FootSample, rest->samples->count);
    guint count = 0;
    for (guint i = 0; i < rest->samples->count; i++) {
        const ThrTransform *pose = thr_sampled_pose(rest->samples, i);
        float aside = glms_vec3_norm(thr_reject(thr_span(pose, leg->thigh, leg->foot), THR_Y_AXIS));
        float height = 2 * pose[leg->foot].translation.y + pose[end].translation.y + 0.1f * aside;
        if (is_upright(rest, pose))
            feet[count++] = (FootSample){height, pose};
    }
    if (count == 0)
        return;
    qsort(feet, count, sizeof *feet, compare_heights);
    vec3s up = {0};
    vec3s ahead = {0};
    for (guint i = 0; i <= count / 12; i++) {
        const ThrTransform *pose = feet[i].pose;
        versors foot = pose[leg->foot].rotation;
        vec3s facing = thr_rotate(thr_yaw_rotation(thr_body_yaw(rest->body, pose)), THR_Z_AXIS);
        vec3s toes = thr_reject(thr_span(pose, leg->foot, end), THR_Y_AXIS);
        gboolean has_toes = glms_vec3_norm(toes) > 0.05f * rest->leg;
        up = glms_vec3_add(up, thr_unrotate(foot, THR_Y_AXIS));
        ahead = glms_vec3_add(ahead, thr_unrotate(foot, has_toes ? toes : facing));
    }
    set_rotation(rest, leg->foot,
                 glms_quat_conjugate(thr_rotation_from_axes(glms_vec3_cross(up, ahead), up)));
}

static void stand_on_ground(const RestPose *rest)
{
    float ground = 0;
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &rest->body->legs[side];
        ground += fminf(rest->pose[leg->foot].translation.y - 0.06f * rest->leg,
                        rest->pose[foot_end(rest, leg)].translation.y - 0.02f * rest->leg) /
                  2;
    }
    vec3s origin = thr_body_waist(rest->body, rest->pose);
    origin.y = ground;
    for (guint i = 0; i < rest->skeleton->joint_count; i++)
        rest->pose[i].translation = glms_vec3_sub(rest->pose[i].translation, origin);
}

/* Bones are as long as the takes have them: a BVH with position channels overrides its offsets. */
static void take_offsets(ThrSkeleton *skeleton, const ThrPoseSamples *samples)
{
    g_autofree ThrTransform *local = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_to_local(skeleton, thr_sampled_pose(samples, samples->count / 2), local);
    for (int i = 0; i < (int)skeleton->joint_count; i++) {
        if (!thr_skeleton_is_under(skeleton, skeleton->humanoid.hips, i))
            skeleton->joints[i].rest.translation = local[i].translation;
    }
}

void thr_rest_pose_derive(ThrSkeleton *skeleton, const ThrPoseSamples *samples)
{
    const ThrHumanoid *body = &skeleton->humanoid;
    g_autofree ThrTransform *pose = g_new(ThrTransform, skeleton->joint_count);
    take_offsets(skeleton, samples);
    thr_skeleton_global_rest(skeleton, pose);
    RestPose rest = {.skeleton = skeleton,
                     .body = body,
                     .samples = samples,
                     .pose = pose,
                     .leg = thr_body_leg_length(body, pose)};
    thr_pose_turn(skeleton, pose, body->hips, thr_upright_rotation(body, pose));
    gboolean is_trusted = is_reference(&rest);
    if (!is_trusted)
        take_mean_pose(&rest);
    level_head(&rest, glm_rad(is_trusted ? 15 : 60));
    for (int side = 0; side < 2; side++) {
        const ThrLeg *leg = &body->legs[side];
        const ThrArm *arm = &body->arms[side];
        vec3s outward = {{side == THR_LEFT ? 1 : -1, 0, 0}};
        if (arm->shoulder >= 0)
            take_mean_relation(&rest, arm->shoulder, body->chest);
        straighten(&rest, thr_leg_limb(leg), (vec3s){{0, -1, 0}}, THR_X_AXIS);
        straighten(&rest, thr_arm_limb(arm), outward, glms_vec3_cross(outward, THR_Z_AXIS));
        flatten_foot(&rest, leg);
        take_mean_relation(&rest, arm->hand, arm->lower);
        /* The shoulder is now as it is with the arm down. */
        thr_pose_turn(skeleton, pose, arm->upper,
                      thr_rotation_between(outward, (vec3s){{0, -1, 0}}));
    }
    stand_on_ground(&rest);
    thr_skeleton_set_rest(skeleton, pose);
    thr_soles_find(skeleton, NULL);
}
