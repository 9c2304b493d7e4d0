#include "motion/clips/clip.h"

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

void thr_clip_scale(ThrClip *clip, float factor)
{
    for (guint i = 0; i < clip->frame_count; i++)
        clip->frames[i].travel = glms_vec2_scale(clip->frames[i].travel, factor);
    for (gsize i = 0; i < (gsize)clip->frame_count * clip->joint_count; i++)
        clip->poses[i].translation = glms_vec3_scale(clip->poses[i].translation, factor);
}
