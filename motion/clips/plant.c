#include "motion/clips/plant.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

#define FLAT_DEGREES 8.0f /* a planted foot that is pitched less was meant to be flat */
#define MAX_TOE_DEGREES 50.0f
#define FULLEST_REACH 0.998f /* of a leg's length: the knee never quite locks */

/* How firmly a foot is planted at each frame, from 0 to 1. */
static float *ease_contacts(const ThrClip *clip, int side)
{
    float *firmness = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++)
        firmness[i] = !clip->frames[i].planted[side];
    thr_series_erode(firmness, clip->frame_count, (int)(0.04f * clip->rate), clip->loops);
    thr_series_smooth(firmness, clip->frame_count, 0.04f * clip->rate, clip->loops);
    for (guint i = 0; i < clip->frame_count; i++)
        firmness[i] = glm_clamp_zo(1 - firmness[i]);
    return firmness;
}

/* Levels a planted foot, and bends its toes to stay on the ground as the heel rises. */
static void shape_foot(const ThrPlanting *planting, const ThrLeg *leg, ThrTransform *pose,
                       float firmness)
{
    versors turn =
        thr_rotation_change(planting->rest[leg->foot].rotation, pose[leg->foot].rotation);
    vec3s along = thr_rotate(turn, glms_vec3_normalize(glms_vec3_sub(leg->tip, leg->heel)));
    vec3s across = glms_vec3_cross(thr_rotate(turn, THR_Y_AXIS), along);
    vec3s level = glms_vec3_normalize(thr_reject(across, THR_Y_AXIS));
    float pitch = atan2f(-along.y, glms_vec3_dot(along, glms_vec3_cross(level, THR_Y_AXIS)));
    float excess = firmness * pitch * expf(-glm_pow2(pitch / glm_rad(FLAT_DEGREES)));
    versors unroll =
        thr_rotation_mix(glms_quat_identity(), thr_rotation_between(across, level), firmness);
    thr_pose_turn(planting->skeleton, pose, leg->foot,
                  glms_quat_mul(thr_rotation_from_vector(glms_vec3_scale(level, -excess)), unroll));
    if (leg->toe < 0 || pitch < 0)
        return;
    float most = glm_rad(MAX_TOE_DEGREES);
    float bend =
        firmness * most * tanhf((pitch - excess) / most * (1 + 0.5f * glm_pow2(pitch / most)));
    thr_pose_turn(planting->skeleton, pose, leg->toe,
                  thr_rotation_from_vector(glms_vec3_scale(thr_rotate(unroll, across), -bend)));
}

/* A big foot on a short leg would lift the ankle by half the leg if it rolled as ours do. */
static void limit_roll(const ThrPlanting *planting, const ThrLeg *leg, ThrTransform *pose,
                       float share)
{
    versors turn =
        thr_rotation_change(planting->rest[leg->foot].rotation, pose[leg->foot].rotation);
    versors flat = thr_rotation_between(thr_rotate(turn, THR_Y_AXIS), THR_Y_AXIS);
    thr_pose_turn(planting->skeleton, pose, leg->foot,
                  thr_rotation_mix(glms_quat_identity(), flat, share));
}

/* How far each frame's ankle must rise for its sole to be on the ground, or clear of it. */
static float *find_rises(const ThrPlanting *planting, int side)
{
    const ThrClip *clip = planting->clip;
    const ThrLeg *leg = &planting->skeleton->humanoid.legs[side];
    g_autofree float *firmness = ease_contacts(clip, side);
    g_autofree float *depths = g_new(float, clip->frame_count);
    float *rises = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        if (planting->flatness > 0)
            limit_roll(planting, leg, pose, planting->flatness);
        if (planting->shapes_feet)
            shape_foot(planting, leg, pose, firmness[i]);
        depths[i] = pose[leg->foot].translation.y - planting->goals[side][i].y -
                    thr_sole_lowest(leg, planting->rest, pose);
        rises[i] = clip->frames[i].planted[side] ? depths[i] : NAN;
    }
    thr_series_bridge(rises, clip->frame_count, clip->loops);
    thr_series_smooth(rises, clip->frame_count, 0.04f * clip->rate, clip->loops);
    float clearance = 0.015f * thr_body_leg_length(&planting->skeleton->humanoid, planting->rest);
    for (guint i = 0; i < clip->frame_count; i++) {
        float least = depths[i] + (1 - firmness[i]) * clearance;
        rises[i] = clip->frames[i].planted[side] ? depths[i] : fmaxf(rises[i], least);
    }
    thr_series_smooth(rises, clip->frame_count, 0.015f * clip->rate, clip->loops);
    return rises;
}

/* How far the hips could rise before a leg fell short of its goal. */
static float slack(const ThrPlanting *planting, float *const rises[2], guint frame,
                   gboolean counts_swinging)
{
    const ThrTransform *pose = thr_clip_pose(planting->clip, frame);
    float least = INFINITY;
    for (int side = 0; side < 2; side++) {
        ThrLimb limb = thr_leg_limb(&planting->skeleton->humanoid.legs[side]);
        float distance =
            glms_vec3_distance(pose[limb.top].translation, planting->goals[side][frame]);
        if (counts_swinging || planting->clip->frames[frame].planted[side])
            least = fminf(least, rises[side][frame] + FULLEST_REACH * thr_limb_length(limb, pose) -
                                     distance);
    }
    return least;
}

static void stand_tall(const ThrPlanting *planting, float *const rises[2], float *wanted)
{
    guint count = planting->clip->frame_count;
    float leg = thr_body_leg_length(&planting->skeleton->humanoid, planting->rest);
    g_autofree float *spare = g_new(float, count);
    for (guint i = 0; i < count; i++)
        spare[i] = slack(planting, rises, i, TRUE) - wanted[i];
    float lift = glm_clamp(thr_series_quantile(spare, count, 0.5f) - 0.004f * leg, 0, 0.035f * leg);
    for (guint i = 0; i < count; i++)
        wanted[i] += lift;
}

/* The hips rise with the planted feet, so that the knees bend as they did, but never so far that a
 * leg falls short. */
static float *find_hip_rises(const ThrPlanting *planting, float *const rises[2])
{
    const ThrClip *clip = planting->clip;
    float *wanted = g_new(float, clip->frame_count);
    g_autofree float *excess = g_new(float, clip->frame_count);
    for (guint i = 0; i < clip->frame_count; i++) {
        const gboolean *planted = clip->frames[i].planted;
        int count = planted[0] + planted[1];
        wanted[i] = count ? (planted[0] * rises[0][i] + planted[1] * rises[1][i]) / count : NAN;
    }
    thr_series_bridge(wanted, clip->frame_count, clip->loops);
    thr_series_smooth(wanted, clip->frame_count, 0.1f * clip->rate, clip->loops);
    if (planting->stands_tall)
        stand_tall(planting, rises, wanted);
    for (guint i = 0; i < clip->frame_count; i++)
        excess[i] = fminf(slack(planting, rises, i, planting->stands_tall) - wanted[i], 0);
    thr_series_erode(excess, clip->frame_count, (int)(0.05f * clip->rate), clip->loops);
    thr_series_smooth(excess, clip->frame_count, 0.05f * clip->rate, clip->loops);
    for (guint i = 0; i < clip->frame_count; i++)
        wanted[i] += excess[i];
    return wanted;
}

/* Bends a limb about its own hinge and swings it onto the goal. Its end does not turn. */
static void reach(const ThrPlanting *planting, ThrLimb limb, vec3s rest_hinge, ThrTransform *pose,
                  vec3s goal)
{
    const ThrSkeleton *skeleton = planting->skeleton;
    versors end = pose[limb.end].rotation;
    vec3s upper = thr_span(pose, limb.top, limb.middle);
    vec3s lower = thr_span(pose, limb.middle, limb.end);
    vec3s wanted = glms_vec3_sub(goal, pose[limb.top].translation);
    vec3s usual =
        thr_rotate(thr_rotation_change(planting->rest[limb.top].rotation, pose[limb.top].rotation),
                   rest_hinge);
    vec3s hinge = glms_vec3_muladds(usual, 0.1f, thr_limb_bend(limb, pose));
    hinge = glms_vec3_normalize(thr_reject(hinge, glms_vec3_normalize(upper)));
    vec3s swinging = thr_reject(lower, hinge);
    float distance = fminf(glms_vec3_norm(wanted), FULLEST_REACH * thr_limb_length(limb, pose));
    float cosine = (distance * distance - glms_vec3_norm2(upper) - glms_vec3_norm2(lower)) /
                   fmaxf(2 * glms_vec3_norm(upper) * glms_vec3_norm(swinging), 1e-12f);
    float bend = atan2f(glms_vec3_dot(glms_vec3_cross(upper, swinging), hinge),
                        glms_vec3_dot(upper, swinging));
    thr_pose_turn(
        skeleton, pose, limb.middle,
        thr_rotation_from_vector(glms_vec3_scale(hinge, acosf(glm_clamp(cosine, -1, 1)) - bend)));
    thr_pose_turn(skeleton, pose, limb.top,
                  thr_rotation_between(thr_span(pose, limb.top, limb.end), wanted));
    thr_pose_turn(skeleton, pose, limb.end, thr_rotation_change(pose[limb.end].rotation, end));
}

void thr_plant_feet(const ThrPlanting *planting)
{
    const ThrClip *clip = planting->clip;
    const ThrSkeleton *skeleton = planting->skeleton;
    g_autofree float *left = find_rises(planting, THR_LEFT);
    g_autofree float *right = find_rises(planting, THR_RIGHT);
    float *const rises[2] = {left, right};
    g_autofree float *hip_rises = find_hip_rises(planting, rises);
    for (guint i = 0; i < clip->frame_count; i++) {
        ThrTransform *pose = thr_clip_pose(clip, i);
        thr_pose_shift(skeleton, pose, skeleton->humanoid.hips, (vec3s){{0, hip_rises[i], 0}});
        for (int side = 0; side < 2; side++) {
            reach(planting, thr_leg_limb(&skeleton->humanoid.legs[side]), THR_X_AXIS, pose,
                  glms_vec3_muladds(THR_Y_AXIS, rises[side][i], planting->goals[side][i]));
        }
    }
}

void thr_plant_hand(const ThrPlanting *planting, int side, ThrTransform *pose, float level)
{
    ThrLimb limb = thr_arm_limb(&planting->skeleton->humanoid.arms[side]);
    float length = thr_limb_length(limb, pose);
    vec3s goal = pose[limb.end].translation;
    float nearness = 1 - glm_smoothstep(0.25f * length, 0.7f * length, level);
    goal.y = fmaxf(glm_lerp(goal.y, level, nearness), fminf(level, 0.15f * length));
    vec3s along = glms_vec3_normalize(thr_span(planting->rest, limb.top, limb.middle));
    if (fabsf(goal.y - pose[limb.end].translation.y) > 1e-4f)
        reach(planting, limb, glms_vec3_cross(along, THR_Z_AXIS), pose, goal);
}
