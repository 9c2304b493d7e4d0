#include "motion/clips/clip.h"

#define MIN_LIMP 0.12f /* share of the mean step; contacts in a plain capture are off by less */
#define MAX_LIMP 0.4f

ThrClip *thr_clip_new(const char *name, const char *state, float rate, guint frame_count,
                      guint joint_count)
{
    g_assert(frame_count >= 2);
    ThrClip *clip = g_new0(ThrClip, 1);
    clip->name = g_strdup(name);
    clip->state = g_strdup(state);
    clip->rate = rate;
    clip->frame_count = frame_count;
    clip->joint_count = joint_count;
    clip->frames = g_new0(ThrClipFrame, frame_count);
    clip->poses = g_new0(ThrTransform, (gsize)frame_count * joint_count);
    return clip;
}

void thr_clip_free(ThrClip *clip)
{
    if (!clip)
        return;
    g_free(clip->name);
    g_free(clip->state);
    g_free(clip->frames);
    g_free(clip->poses);
    g_free(clip);
}

ThrClip *thr_clip_copy(const ThrClip *clip)
{
    ThrClip *copy = g_memdup2(clip, sizeof *clip);
    copy->name = g_strdup(clip->name);
    copy->state = g_strdup(clip->state);
    copy->frames = g_memdup2(clip->frames, clip->frame_count * sizeof *clip->frames);
    copy->poses =
        g_memdup2(clip->poses, (gsize)clip->frame_count * clip->joint_count * sizeof *clip->poses);
    return copy;
}

GPtrArray *thr_clips_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)thr_clip_free);
}

float thr_clip_speed(const ThrClip *clip)
{
    float length = 0;
    for (guint i = 1; i < clip->frame_count; i++)
        length += glms_vec2_distance(clip->frames[i].travel, clip->frames[i - 1].travel);
    return length / thr_clip_seconds(clip);
}

float thr_clip_direction(const ThrClip *clip)
{
    const ThrClipFrame *last = &clip->frames[clip->frame_count - 1];
    vec2s travel = clip->loops ? clip->frames[1].travel : last->travel;
    return atan2f(travel.x, travel.y);
}

float thr_clip_limp(const ThrClip *clip, int side)
{
    guint count = clip->frame_count - 1;
    if (!thr_clip_is_own_cycle(clip) || clip->frames[count].phase == 0)
        return 1;
    guint own = 0;
    for (guint i = 0; i < count; i++)
        own += (fmodf(clip->frames[i].phase, 1) < 0.5f) == (side == THR_RIGHT);
    float more = 2.0f * own / count - 1;
    return fabsf(more) < MIN_LIMP ? 1 : 1 + glm_clamp(more, -MAX_LIMP, MAX_LIMP);
}

void thr_clip_scale(ThrClip *clip, float factor)
{
    for (guint i = 0; i < clip->frame_count; i++)
        clip->frames[i].travel = glms_vec2_scale(clip->frames[i].travel, factor);
    for (gsize i = 0; i < (gsize)clip->frame_count * clip->joint_count; i++)
        clip->poses[i].translation = glms_vec3_scale(clip->poses[i].translation, factor);
}
