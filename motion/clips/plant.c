#include "motion/clips/plant.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

/* Chosen by eye. The smoothings are sigmas, in seconds. */
#define CONTACT_SMOOTHING 0.04f
#define ANKLE_SMOOTHING 0.015f
#define HIP_SMOOTHING 0.1f
#define REACH_SMOOTHING 0.05f
#define SWING_CLEARANCE 0.015f /* leg lengths */
#define FLAT_DEGREES 8.0f      /* a planted foot that is pitched less was meant to be flat */
#define MAX_TOE_DEGREES 50.0f
#define MAX_EXTENSION 0.998f /* of a leg's length: the knee never quite locks */

/* How firmly a foot is planted at each frame, from 0 to 1. */
static float *ease_contacts(const ThrClip *clip, int side)
{
    float *weight = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++)
        weight[i] = !clip->frames[i].planted[side];
    thr_series_erode(weight, clip->frame_count, (int)(CONTACT_SMOOTHING * clip->rate), clip->loops);
    thr_series_smooth(weight, clip->frame_count, CONTACT_SMOOTHING * clip->rate, clip->loops);
    for (guint i = 0; i < clip->frame_count; i++)
        weight[i] = glm_clamp_zo(1 - weight[i]);
    return weight;
}

/* Levels a planted foot, and bends its toes to stay on the ground as the heel rises. */
static void shape_foot(const ThrFootIk *ik, const ThrLeg *leg, ThrTransform *pose, float weight)
{
    versors turn = thr_rotation_delta(ik->rest[leg->foot].rotation, pose[leg->foot].rotation);
    vec3s forward = thr_rotate(turn, glms_vec3_normalize(glms_vec3_sub(leg->tip, leg->heel)));
    vec3s lateral = glms_vec3_cross(thr_rotate(turn, THR_Y_AXIS), forward);
    vec3s level = glms_vec3_normalize(thr_reject(lateral, THR_Y_AXIS));
    float pitch = atan2f(-forward.y, glms_vec3_dot(forward, glms_vec3_cross(level, THR_Y_AXIS)));
    float excess = weight * pitch * expf(-glm_pow2(pitch / glm_rad(FLAT_DEGREES)));
    versors unroll =
        thr_rotation_mix(glms_quat_identity(), thr_rotation_between(lateral, level), weight);
    thr_pose_turn(ik->skeleton, pose, leg->foot,
                  glms_quat_mul(thr_rotation_from_vector(glms_vec3_scale(level, -excess)), unroll));
    if (leg->toe < 0 || pitch < 0)
        return;
    float max_bend = glm_rad(MAX_TOE_DEGREES);
    float bend = weight * max_bend *
                 tanhf((pitch - excess) / max_bend * (1 + 0.5f * glm_pow2(pitch / max_bend)));
    thr_pose_turn(ik->skeleton, pose, leg->toe,
                  thr_rotation_from_vector(glms_vec3_scale(thr_rotate(unroll, lateral), -bend)));
}

/* A big foot on a short leg would lift the ankle by half the leg if it rolled as a human's does. */
static void limit_roll(const ThrFootIk *ik, const ThrLeg *leg, ThrTransform *pose, float share)
{
    versors turn = thr_rotation_delta(ik->rest[leg->foot].rotation, pose[leg->foot].rotation);
    versors flat = thr_rotation_between(thr_rotate(turn, THR_Y_AXIS), THR_Y_AXIS);
    thr_pose_turn(ik->skeleton, pose, leg->foot,
                  thr_rotation_mix(glms_quat_identity(), flat, share));
}

/* How far each frame's ankle must rise for its sole to be on the ground, or clear of it. */
static float *find_rises(const ThrFootIk *ik, int side)
{
    const ThrClip *clip = ik->clip;
    const ThrLeg *leg = &ik->skeleton->humanoid.legs[side];
    g_autofree float *weight = ease_contacts(clip, side);
    g_autofree float *depths = g_new(float, clip->frame_count);
    float *rises = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        if (ik->flatness > 0)
            limit_roll(ik, leg, pose, ik->flatness);
        if (ik->shapes_feet)
            shape_foot(ik, leg, pose, weight[i]);
        depths[i] = pose[leg->foot].translation.y - ik->goals[side][i].y -
                    thr_sole_lowest(leg, ik->rest, pose);
        rises[i] = clip->frames[i].planted[side] ? depths[i] : NAN;
    }
    thr_series_fill_gaps(rises, clip->frame_count, clip->loops);
    thr_series_smooth(rises, clip->frame_count, CONTACT_SMOOTHING * clip->rate, clip->loops);
    float clearance = SWING_CLEARANCE * thr_body_leg_length(&ik->skeleton->humanoid, ik->rest);
    for (guint i = 0; i < clip->frame_count; i++) {
        float limit = depths[i] + (1 - weight[i]) * clearance;
        rises[i] = clip->frames[i].planted[side] ? depths[i] : fmaxf(rises[i], limit);
    }
    thr_series_smooth(rises, clip->frame_count, ANKLE_SMOOTHING * clip->rate, clip->loops);
    return rises;
}

/* How far the hips could rise before a leg fell short of its goal. */
static float slack(const ThrFootIk *ik, float *const rises[2], guint frame,
                   gboolean counts_swinging)
{
    const ThrTransform *pose = thr_clip_pose(ik->clip, frame);
    float limit = INFINITY;
    for (int side = 0; side < 2; side++) {
        ThrLimb limb = thr_leg_limb(&ik->skeleton->humanoid.legs[side]);
        float distance = glms_vec3_distance(pose[limb.top].translation, ik->goals[side][frame]);
        if (counts_swinging || ik->clip->frames[frame].planted[side])
            limit = fminf(limit, rises[side][frame] + MAX_EXTENSION * thr_limb_length(limb, pose) -
                                     distance);
    }
    return limit;
}

static void stand_tall(const ThrFootIk *ik, float *const rises[2], float *wanted)
{
    guint count = ik->clip->frame_count;
    float leg = thr_body_leg_length(&ik->skeleton->humanoid, ik->rest);
    g_autofree float *spare = g_new(float, count);
    for (guint i = 0; i < count; i++)
        spare[i] = slack(ik, rises, i, TRUE) - wanted[i];
    float lift = glm_clamp(thr_series_quantile(spare, count, 0.5f) - 0.004f * leg, 0, 0.035f * leg);
    for (guint i = 0; i < count; i++)
        wanted[i] += lift;
}

/* The hips rise with the planted feet, so that the knees bend as they did, but never so far that a
 * leg falls short. */
static float *find_hip_rises(const ThrFootIk *ik, float *const rises[2])
{
    const ThrClip *clip = ik->clip;
    float *wanted = g_new(float, clip->frame_count);
    g_autofree float *excess = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++) {
        const gboolean *planted = clip->frames[i].planted;
        int count = planted[0] + planted[1];
        wanted[i] = count ? (planted[0] * rises[0][i] + planted[1] * rises[1][i]) / count : NAN;
    }
    thr_series_fill_gaps(wanted, clip->frame_count, clip->loops);
    thr_series_smooth(wanted, clip->frame_count, HIP_SMOOTHING * clip->rate, clip->loops);
    if (ik->stands_tall)
        stand_tall(ik, rises, wanted);
    for (guint i = 0; i < clip->frame_count; i++)
        excess[i] = fminf(slack(ik, rises, i, ik->stands_tall) - wanted[i], 0);
    thr_series_erode(excess, clip->frame_count, (int)(REACH_SMOOTHING * clip->rate), clip->loops);
    thr_series_smooth(excess, clip->frame_count, REACH_SMOOTHING * clip->rate, clip->loops);
    for (guint i = 0; i < clip->frame_count; i++)
        wanted[i] += excess[i];
    return wanted;
}

/* Two-bone IK: bends a limb about its hinge and swings it onto the goal. Its end does not turn. */
static void solve_two_bone_ik(const ThrFootIk *ik, ThrLimb limb, vec3s rest_hinge,
                              ThrTransform *pose, vec3s goal)
{
    const ThrSkeleton *skeleton = ik->skeleton;
    versors end = pose[limb.end].rotation;
    vec3s upper = thr_span(pose, limb.top, limb.middle);
    vec3s lower = thr_span(pose, limb.middle, limb.end);
    vec3s wanted = glms_vec3_sub(goal, pose[limb.top].translation);
    vec3s usual = thr_rotate(
        thr_rotation_delta(ik->rest[limb.top].rotation, pose[limb.top].rotation), rest_hinge);
    vec3s hinge = glms_vec3_muladds(usual, 0.1f, thr_limb_bend(limb, pose));
    hinge = glms_vec3_normalize(thr_reject(hinge, glms_vec3_normalize(upper)));
    vec3s swinging = thr_reject(lower, hinge);
    float distance = fminf(glms_vec3_norm(wanted), MAX_EXTENSION * thr_limb_length(limb, pose));
    float cosine = (distance * distance - glms_vec3_norm2(upper) - glms_vec3_norm2(lower)) /
                   fmaxf(2 * glms_vec3_norm(upper) * glms_vec3_norm(swinging), 1e-12f);
    float bend = atan2f(glms_vec3_dot(glms_vec3_cross(upper, swinging), hinge),
                        glms_vec3_dot(upper, swinging));
    thr_pose_turn(
        skeleton, pose, limb.middle,
        thr_rotation_from_vector(glms_vec3_scale(hinge, acosf(glm_clamp(cosine, -1, 1)) - bend)));
    thr_pose_turn(skeleton, pose, limb.top,
                  thr_rotation_between(thr_span(pose, limb.top, limb.end), wanted));
    thr_pose_turn(skeleton, pose, limb.end, thr_rotation_delta(pose[limb.end].rotation, end));
}

void thr_plant_feet(const ThrFootIk *ik)
{
    const ThrClip *clip = ik->clip;
    const ThrSkeleton *skeleton = ik->skeleton;
    g_autofree float *left = find_rises(ik, THR_LEFT);
    g_autofree float *right = find_rises(ik, THR_RIGHT);
    float *const rises[2] = {left, right};
    g_autofree float *hip_rises = find_hip_rises(ik, rises);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        thr_pose_shift(skeleton, pose, skeleton->humanoid.hips, (vec3s){{0, hip_rises[i], 0}});
        for (int side = 0; side < 2; side++) {
            solve_two_bone_ik(ik, thr_leg_limb(&skeleton->humanoid.legs[side]), THR_X_AXIS, pose,
                              glms_vec3_muladds(THR_Y_AXIS, rises[side][i], ik->goals[side][i]));
        }
    }
}

void thr_place_hand(const ThrFootIk *ik, int side, ThrTransform *pose, vec3s goal)
{
    ThrLimb limb = thr_arm_limb(&ik->skeleton->humanoid.arms[side]);
    vec3s forward = glms_vec3_normalize(thr_span(ik->rest, limb.top, limb.middle));
    if (glms_vec3_distance(goal, pose[limb.end].translation) > 1e-4f)
        solve_two_bone_ik(ik, limb, glms_vec3_cross(forward, THR_Z_AXIS), pose, goal);
}

void thr_plant_hand(const ThrFootIk *ik, int side, ThrTransform *pose, float level)
{
    ThrLimb limb = thr_arm_limb(&ik->skeleton->humanoid.arms[side]);
    float length = thr_limb_length(limb, pose);
    vec3s goal = pose[limb.end].translation;
    float nearness = 1 - glm_smoothstep(0.25f * length, 0.7f * length, level);
    goal.y = fmaxf(glm_lerp(goal.y, level, nearness), fminf(level, 0.15f * length));
    thr_place_hand(ik, side, pose, goal);
}
