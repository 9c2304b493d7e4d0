#include "motion/clips/edit.h"

#include "motion/clips/series.h"
#include "motion/rig/rotation.h"

#include <string.h>

void thr_clip_make_loop(ThrClip *clip)
{
    guint last = clip->frame_count - 1;
    for (guint joint = 0; joint < clip->joint_count; joint++) {
        ThrTransform start = thr_clip_pose(clip, 0)[joint];
        ThrTransform end = thr_clip_pose(clip, last)[joint];
        vec3s turn = thr_rotation_to_vector(thr_rotation_delta(end.rotation, start.rotation));
        vec3s shift = glms_vec3_sub(start.translation, end.translation);
        for (guint frame = 0; frame < last; frame++) {
            ThrTransform *pose = &thr_clip_pose(clip, frame)[joint];
            float share = (float)frame / last - 0.5f;
            pose->rotation = glms_quat_mul(thr_rotation_from_vector(glms_vec3_scale(turn, share)),
                                           pose->rotation);
            pose->translation = glms_vec3_muladds(shift, share, pose->translation);
        }
        thr_clip_pose(clip, last)[joint] = thr_clip_pose(clip, 0)[joint];
    }
    memcpy(clip->frames[last].planted, clip->frames[0].planted, sizeof clip->frames->planted);
    clip->loops = TRUE;
}

static void begin_at(ThrClip *clip, guint frame)
{
    gsize pose_size = clip->joint_count * sizeof *clip->poses;
    g_autofree ThrTransform *poses = g_memdup2(clip->poses, clip->frame_count * pose_size);
    g_autofree ThrClipFrame *frames = g_memdup2(clip->frames, clip->frame_count * sizeof *frames);
    for (guint i = 0; i < clip->frame_count; i++) {
        gsize from = (frame + i) % (clip->frame_count - 1);
        memcpy(thr_clip_pose(clip, i), poses + from * clip->joint_count, pose_size);
        memcpy(clip->frames[i].planted, frames[from].planted, sizeof frames->planted);
    }
}

static gboolean lands(const ThrClip *clip, guint frame, int side)
{
    int before = thr_series_step(frame, -1, clip->frame_count, clip->loops);
    return before >= 0 && clip->frames[frame].planted[side] && !clip->frames[before].planted[side];
}

/* Before the first landing and after the last, a step is taken to last as long as the others. */
static void extend_phase(float *phases, guint count, guint first, guint last, float rate)
{
    float each_frame = last > first ? (phases[last] - phases[first]) / (last - first) : 1 / rate;
    for (guint i = 0; i < first; i++)
        phases[i] = phases[first] - fminf((first - i) * each_frame, 0.49f);
    for (guint i = last + 1; i < count; i++)
        phases[i] = phases[last] + fminf((i - last) * each_frame, 0.49f);
}

void thr_clip_compute_phase(ThrClip *clip)
{
    if (clip->loops) {
        guint landing = 0;
        while (landing < clip->frame_count && !lands(clip, landing, THR_LEFT))
            landing++;
        if (landing == clip->frame_count)
            return;
        begin_at(clip, landing);
    }
    g_autofree float *phases = g_new(float, clip->frame_count);
    int first = -1;
    int last = -1;
    for (guint i = 0; i < clip->frame_count; i++) {
        phases[i] = NAN;
        gboolean left = lands(clip, i, THR_LEFT);
        if (!left && !lands(clip, i, THR_RIGHT))
            continue;
        float offset = left ? 0 : 0.5f;
        phases[i] = last < 0 ? offset : floorf(phases[last] - offset) + 1 + offset;
        first = first < 0 ? (int)i : first;
        last = (int)i;
    }
    if (first >= 0)
        extend_phase(phases, clip->frame_count, first, last, clip->rate);
    thr_series_fill_gaps(phases, clip->frame_count, FALSE);
    for (guint i = 0; i < clip->frame_count; i++)
        clip->frames[i].phase = phases[i] - floorf(phases[0]);
}

static gboolean stances_overlap(const ThrClip *clip, float share)
{
    guint doubles = 0;
    for (guint i = 0; i < clip->frame_count; i++) {
        const gboolean *planted = clip->frames[i].planted;
        if (!planted[0] && !planted[1])
            return FALSE;
        doubles += planted[0] && planted[1];
    }
    return !clip->loops || doubles >= share * clip->frame_count;
}

void thr_clip_overlap_stances(ThrClip *clip, float share)
{
    const float max_seconds = 0.2f;
    guint count = clip->frame_count;
    for (int pass = 0; pass < (int)(max_seconds * clip->rate) && !stances_overlap(clip, share);
         pass++) {
        g_autofree ThrClipFrame *old = g_memdup2(clip->frames, count * sizeof *old);
        for (guint i = 0; i < count; i++) {
            for (int offset = -1; offset <= 1; offset += 2) {
                int beside = thr_series_step(i, offset, count, clip->loops);
                for (int side = 0; beside >= 0 && side < 2; side++)
                    clip->frames[i].planted[side] |= old[beside].planted[side];
            }
        }
    }
}

/* Twicing: adds the smoothed residual back, which keeps the amplitude of slow motion. */
static void smooth_twice(float *values, float *scratch, const ThrClip *clip, float sigma)
{
    guint count = clip->frame_count;
    gboolean varies = FALSE;
    for (guint i = 1; i < count; i++)
        varies |= fabsf(values[i] - values[0]) > 1e-5f;
    if (!varies)
        return;
    memcpy(scratch, values, count * sizeof *values);
    thr_series_smooth(values, count, sigma, clip->loops);
    for (guint i = 0; i < count; i++)
        scratch[i] -= values[i];
    thr_series_smooth(scratch, count, sigma, clip->loops);
    for (guint i = 0; i < count; i++)
        values[i] += scratch[i];
}

static float *component(const ThrClip *clip, guint frame, guint joint, int index)
{
    ThrTransform *pose = &thr_clip_pose(clip, frame)[joint];
    return index < 4 ? &pose->rotation.raw[index] : &pose->translation.raw[index - 4];
}

void thr_clip_smooth(ThrClip *clip, float seconds)
{
    guint count = clip->frame_count;
    g_autofree float *values = g_new(float, count);
    g_autofree float *scratch = g_new(float, count);
    for (guint joint = 0; joint < clip->joint_count; joint++) {
        for (guint i = 1; i < count; i++) {
            versors *rotation = &thr_clip_pose(clip, i)[joint].rotation;
            if (glms_quat_dot(*rotation, thr_clip_pose(clip, i - 1)[joint].rotation) < 0)
                glm_vec4_negate(rotation->raw);
        }
        /* A joint that spins right round in a loop changes its quaternion's sign: no blur. */
        gboolean spins =
            clip->loops && glms_quat_dot(thr_clip_pose(clip, 0)[joint].rotation,
                                         thr_clip_pose(clip, count - 1)[joint].rotation) < 0;
        for (int index = spins ? 4 : 0; index < 7; index++) {
            for (guint i = 0; i < count; i++)
                values[i] = *component(clip, i, joint, index);
            smooth_twice(values, scratch, clip, seconds * clip->rate);
            for (guint i = 0; i < count; i++)
                *component(clip, i, joint, index) = values[i];
        }
        for (guint i = 0; i < count; i++)
            glm_quat_normalize(thr_clip_pose(clip, i)[joint].rotation.raw);
    }
}

float thr_clip_max_acceleration(const ThrClip *clip, const ThrSkeleton *skeleton)
{
    gsize joints = clip->joint_count;
    g_autofree ThrTransform *global = g_new(ThrTransform, clip->frame_count * joints);
    for (guint i = 0; i < clip->frame_count; i++)
        thr_skeleton_to_global(skeleton, thr_clip_pose(clip, i), global + i * joints);
    int hips = skeleton->is_humanoid ? skeleton->humanoid.hips : 0;
    int step = MAX((int)(clip->rate / 24), 1);
    float peak = 0;
    for (guint i = 0; i < clip->frame_count; i++) {
        int before = thr_series_step(i, -step, clip->frame_count, clip->loops);
        int after = thr_series_step(i, step, clip->frame_count, clip->loops);
        for (int joint = hips; before >= 0 && after >= 0 && joint < (int)joints; joint++) {
            vec3s middle = glms_vec3_center(thr_span(global + before * joints, hips, joint),
                                            thr_span(global + after * joints, hips, joint));
            peak = fmaxf(
                peak, 2 * glms_vec3_distance(middle, thr_span(global + i * joints, hips, joint)));
        }
    }
    return peak * clip->rate * clip->rate / (step * step);
}

void thr_clip_end_centred(ThrClip *clip, const ThrSkeleton *skeleton)
{
    g_autofree ThrTransform *placed = g_new(ThrTransform, skeleton->joint_count);
    g_autofree float *heights = g_new(float, clip->frame_count);
    const ThrHumanoid *body = &skeleton->humanoid;
    for (guint frame = 0; frame < clip->frame_count; frame++) {
        thr_skeleton_to_global(skeleton, thr_clip_pose(clip, frame), placed);
        heights[frame] = placed[body->chest].translation.y;
    }
    float drop = heights[0] - heights[clip->frame_count - 1];
    vec3s middle = placed[body->hips].translation;
    middle.y = 0;
    /* It slides only while it drops, which hides that. */
    float share = 0;
    for (guint frame = 0; drop > 0 && frame < clip->frame_count; frame++) {
        share = fmaxf(share, glm_smoothstep(0, drop, heights[0] - heights[frame]));
        ThrTransform *pose = thr_clip_pose(clip, frame);
        thr_skeleton_to_global(skeleton, pose, placed);
        int parent = skeleton->joints[body->hips].parent;
        vec3s slide = glms_vec3_scale(middle, -share);
        if (parent >= 0)
            slide = thr_rotate(glms_quat_conjugate(placed[parent].rotation), slide);
        pose[body->hips].translation = glms_vec3_add(pose[body->hips].translation, slide);
    }
}
