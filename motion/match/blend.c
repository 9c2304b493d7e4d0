#include "motion/match/blend.h"

const ThrClipInstance *thr_instance_at(const ThrPerformance *performance, float time)
{
    const ThrClipInstance *instance = performance->instances;
    THR_SEEK(instance, performance->instance_count, start, time);
    return instance;
}

const ThrClipInstance *thr_instance_leading(const ThrPerformance *performance, float time)
{
    const ThrClipInstance *instance = thr_instance_at(performance, time);
    return instance -
           (instance > performance->instances && time < thr_instance_takes_over(instance));
}

float thr_source_seconds(const ThrRuntimeClip *runtime, float played)
{
    float seconds = thr_runtime_clip_time(runtime, played);
    float length = thr_clip_seconds(runtime->clip);
    return seconds > length && runtime->loops ? MAX(2 * length - seconds, 0) : MIN(seconds, length);
}

static void add_source(ThrBlend *blend, const ThrTransform *pose, const ThrHips *hips, float weight)
{
    if (weight <= 0)
        return;
    blend->poses[blend->count] = pose;
    blend->hips[blend->count] = hips;
    blend->weights[blend->count++] = weight;
}

static void add_instance(ThrBlend *blend, const ThrMotionDatabase *database,
                         const ThrClipInstance *instance, float time, float weight)
{
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    const ThrActionClips *action = &database->actions[instance->segment->action];
    float seconds = thr_instance_time(instance, time);
    float place = thr_runtime_clip_time(runtime, seconds) * runtime->clip->rate;
    guint frame = MIN((guint)place, runtime->frame_count - 2);
    float later = MIN(place - frame, 1);
    const ThrTransform *pose = runtime->poses + (gsize)frame * runtime->clip->joint_count;
    add_source(blend, pose, &runtime->hips[frame], weight * instance->amplitude * (1 - later));
    add_source(blend, pose + runtime->clip->joint_count, &runtime->hips[frame + 1],
               weight * instance->amplitude * later);
    const ThrRuntimeClip *walk = instance->segment->action == 0 ? runtime->style_walk : NULL;
    add_source(blend, walk ? walk->neutral : action->neutral,
               walk ? &walk->neutral_hips : &action->neutral_hips,
               weight * (1 - instance->amplitude));
}

void thr_blend_at(const ThrPerformance *performance, float time, ThrBlend *blend)
{
    const ThrClipInstance *instance = thr_instance_at(performance, time);
    float share =
        instance > performance->instances ? thr_ease((time - instance->start) / instance->fade) : 1;
    blend->count = 0;
    blend->ik_weight = instance->ik_weight;
    add_instance(blend, performance->database, instance, time, share);
    if (share < 1) {
        add_instance(blend, performance->database, instance - 1, time, 1 - share);
        /* The outgoing clip may have ended, so IK fades in twice as fast as the body. */
        float haste = instance->ik_weight > instance[-1].ik_weight ? 2 : 1;
        blend->ik_weight = glm_lerp(instance[-1].ik_weight, instance->ik_weight,
                                    thr_ease(haste * (time - instance->start) / instance->fade));
    }
}

void thr_blend_towards(const ThrPerformance *performance, float time, float share, ThrBlend *blend)
{
    ThrBlend other;
    thr_blend_at(performance, time, &other);
    for (int i = 0; i < blend->count; i++)
        blend->weights[i] *= 1 - share;
    for (int i = 0; i < other.count; i++)
        add_source(blend, other.poses[i], other.hips[i], other.weights[i] * share);
    blend->ik_weight = glm_lerp(blend->ik_weight, other.ik_weight, share);
}
