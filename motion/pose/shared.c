#include "motion/pose/shared.h"

#include "motion/match/blend.h"
#include "motion/pose/body.h"

/* A runtime clip may be longer than its source: it ping-pongs, or is extrapolated. */
static float source_seconds(const ThrRuntimeClip *runtime, float played)
{
    float seconds = thr_runtime_clip_time(runtime, played);
    float length = thr_clip_seconds(runtime->clip);
    return seconds > length && runtime->loops ? MAX(2 * length - seconds, 0) : MIN(seconds, length);
}

ThrSharedPlay thr_shared_play(const ThrPerformance *performance, double seconds)
{
    const ThrMotionDatabase *database = performance->database;
    float time = thr_performance_time(performance, seconds);
    const ThrClipInstance *instance = thr_instance_at(performance, time);
    if (instance > performance->instances && time < instance->start + instance->fade / 2)
        instance--;
    const ThrRuntimeClip *base = instance->segment->runtime;
    return (ThrSharedPlay){{database, base - database->clips},
                           source_seconds(base, thr_instance_time(instance, time))};
}

void thr_shared_pose(ThrSharedPlay play, ThrTransform *joints)
{
    const ThrMotionDatabase *database = play.clip.database;
    const ThrRuntimeClip *base = &database->clips[play.clip.base];
    guint joint_count = database->skeleton->joint_count;
    float place = MIN(play.seconds, thr_clip_seconds(base->clip)) * base->clip->rate;
    guint frame = MIN((guint)place, base->frame_count - 2);
    const ThrTransform *pose = base->poses + (gsize)frame * joint_count;
    ThrBlend blend = {.poses = {pose, pose + joint_count},
                      .weights = {1 - (place - frame), place - frame},
                      .count = 2};
    thr_body_mix(&blend, joint_count, 1, joints);
}
