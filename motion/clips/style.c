#include "motion/clips/style.h"

#include "motion/clips/edit.h"
#include "motion/clips/hint.h"
#include "motion/rig/anatomy.h"

#define STANDING_AMPLITUDE 0.1f /* of the walk's swing, so that one who stands is not frozen */

static ThrTransform *mean_pose(const ThrClip *clip)
{
    ThrTransform *mean = g_new0(ThrTransform, clip->joint_count);
    guint count = clip->frame_count - 1;
    for (guint joint = 0; joint < clip->joint_count; joint++) {
        for (guint i = 0; i < count; i++) {
            ThrTransform pose = thr_clip_pose(clip, i)[joint];
            thr_rotation_accumulate(&mean[joint].rotation, pose.rotation, 1);
            mean[joint].translation =
                glms_vec3_muladds(pose.translation, 1.0f / count, mean[joint].translation);
        }
        mean[joint].rotation = glms_quat_normalize(mean[joint].rotation);
    }
    return mean;
}

static int head_of(const ThrHumanoid *body)
{
    return body->head >= 0 ? body->head : body->chest;
}

gboolean thr_style_is_better_walk(const ThrClip *clip, const ThrClip *best)
{
    return clip->loops && !clip->borrowed && thr_move_of_state(clip->state) == THR_MOVE_WALK &&
           !thr_state_goes_aside(clip->state) &&
           (!best || fabsf(clip->frames[1].yaw) < fabsf(best->frames[1].yaw));
}

ThrStyle thr_style_read(const ThrClip *walk, const ThrSkeleton *skeleton)
{
    const ThrHumanoid *body = &skeleton->humanoid;
    const int probes[THR_STYLE_PROBES] = {body->arms[THR_LEFT].hand, body->arms[THR_RIGHT].hand,
                                          head_of(body)};
    ThrStyle style = {.skeleton = skeleton, .walk = walk, .mean = mean_pose(walk)};
    g_autofree ThrTransform *global = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, global);
    float scale = THR_ADULT_LEG / fmaxf(thr_body_leg_length(body, global),
                                        thr_limb_length(thr_arm_limb(&body->arms[0]), global));
    float squares[THR_STYLE_PROBES] = {0};
    guint count = walk->frame_count - 1;
    for (guint frame = 0; frame < count; frame++) {
        thr_skeleton_to_global(skeleton, thr_clip_pose(walk, frame), global);
        for (int i = 0; i < THR_STYLE_PROBES; i++) {
            vec3s place = glms_vec3_scale(
                glms_vec3_sub(global[probes[i]].translation, thr_body_waist(body, global)), scale);
            style.places[i] = glms_vec3_muladds(place, 1.0f / count, style.places[i]);
            squares[i] += glms_vec3_norm2(place) / count;
        }
    }
    for (int i = 0; i < THR_STYLE_PROBES; i++)
        style.swings[i] = sqrtf(fmaxf(squares[i] - glms_vec3_norm2(style.places[i]), 0));
    return style;
}

void thr_style_clear(ThrStyle *style)
{
    g_clear_pointer(&style->mean, g_free);
}

float thr_style_distance(const ThrStyle *a, const ThrStyle *b)
{
    float farthest = 0;
    for (int i = 0; i < THR_STYLE_PROBES; i++)
        farthest = fmaxf(farthest, hypotf(glms_vec3_distance(a->places[i], b->places[i]),
                                          a->swings[i] - b->swings[i]));
    return farthest;
}

float thr_style_posture_distance(const ThrStyle *a, const ThrStyle *b)
{
    float farthest = 0;
    for (int i = 0; i < THR_STYLE_PROBES; i++)
        farthest = fmaxf(farthest, glms_vec3_distance(a->places[i], b->places[i]));
    return farthest;
}

static float stride_count(const ThrClip *clip)
{
    return clip->frames[clip->frame_count - 1].phase - clip->frames[0].phase;
}

/* The style's pose at a phase of its first stride, with that share of its swing. */
static void sample(const ThrStyle *style, float phase, float amplitude, ThrTransform *pose)
{
    const ThrClip *walk = style->walk;
    phase -= floorf(phase);
    guint frame = 0;
    while (frame + 2 < walk->frame_count && walk->frames[frame + 1].phase <= phase)
        frame++;
    float span = walk->frames[frame + 1].phase - walk->frames[frame].phase;
    float share = span > 0 ? glm_clamp_zo((phase - walk->frames[frame].phase) / span) : 0;
    for (guint i = 0; i < walk->joint_count; i++) {
        ThrTransform swung = thr_transform_mix(thr_clip_pose(walk, frame)[i],
                                               thr_clip_pose(walk, frame + 1)[i], share);
        pose[i] = thr_transform_mix(style->mean[i], swung, amplitude);
    }
}

/* The swing shrinks with the speed, and where it is hurried, which would make it flail. */
static float amplitude_at(const ThrStyle *style, const ThrClip *clip, guint frame)
{
    if (stride_count(clip) == 0 || stride_count(style->walk) == 0)
        return STANDING_AMPLITUDE;
    const ThrClipFrame *at = &clip->frames[MAX(frame, 1)];
    float speed = glms_vec2_distance(at->travel, at[-1].travel) * clip->rate;
    float hurry = stride_count(clip) / thr_clip_seconds(clip) /
                  (stride_count(style->walk) / thr_clip_seconds(style->walk));
    return glm_clamp(speed / thr_clip_speed(style->walk), STANDING_AMPLITUDE, 1) / fmaxf(hurry, 1);
}

/* In the root's space. */
static versors joint_rotation(const ThrSkeleton *skeleton, const ThrTransform *pose, int joint)
{
    versors rotation = glms_quat_identity();
    for (; joint >= 0; joint = skeleton->joints[joint].parent)
        rotation = glms_quat_mul(pose[joint].rotation, rotation);
    return rotation;
}

void thr_style_apply(const ThrStyle *style, const ThrStyle *plain, ThrClip *clip)
{
    const ThrSkeleton *skeleton = style->skeleton;
    int spine = skeleton->humanoid.spine;
    gboolean steps = stride_count(clip) > 0;
    versors upright = joint_rotation(skeleton, plain->mean, spine);
    g_autofree ThrTransform *mean = mean_pose(clip);
    g_autofree ThrTransform *styled = g_new(ThrTransform, clip->joint_count);
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        ThrTransform *pose = thr_clip_pose(clip, frame);
        float phase = steps ? clip->frames[frame].phase : (float)frame / (clip->frame_count - 1);
        sample(style, phase, amplitude_at(style, clip, frame), styled);
        /* The twist of a loop's own steps gives way to the style's. */
        versors lean = thr_rotation_delta(
            upright, joint_rotation(skeleton, steps && clip->loops ? mean : pose, spine));
        versors trunk = glms_quat_mul(lean, joint_rotation(skeleton, styled, spine));
        for (int i = spine + 1; i < (int)clip->joint_count; i++) {
            if (!thr_skeleton_is_under(skeleton, i, spine))
                continue;
            /* One who stands still looks about. */
            gboolean glances =
                !steps && thr_skeleton_is_under(skeleton, head_of(&skeleton->humanoid), i);
            versors glance = glances ? thr_rotation_delta(mean[i].rotation, pose[i].rotation)
                                     : glms_quat_identity();
            pose[i].rotation = glms_quat_mul(glance, styled[i].rotation);
        }
        versors below = joint_rotation(skeleton, pose, skeleton->joints[spine].parent);
        pose[spine].rotation = glms_quat_mul(glms_quat_conjugate(below), trunk);
    }
    if (clip->loops)
        thr_clip_make_loop(clip);
}
