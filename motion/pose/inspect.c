#include "motion/pose/inspect.h"

#include "motion/match/blend.h"
#include "motion/match/creature-plan.h"
#include "motion/match/feet.h"
#include "motion/match/gestures.h"
#include "motion/match/seat.h"
#include "motion/pose/pose.h"

ThrClipPlay thr_performance_clip(const ThrPerformance *performance, double seconds)
{
    float time = thr_performance_time(performance, seconds);
    const ThrClipInstance *instance = thr_instance_leading(performance, time);
    const ThrRuntimeClip *runtime = instance->segment->runtime;
    const ThrClipInstance *end = performance->instances + performance->instance_count;
    const ThrClipInstance *next = instance + 1;
    while (next < end && next->segment->runtime == runtime)
        next++;
    /* A little late, so that asking again at `until` gives the next clip. */
    double until =
        next < end ? performance->first + thr_instance_takes_over(next) + 1e-3 : INFINITY;
    return (ThrClipPlay){.clip = runtime->clip,
                         .index = runtime->index,
                         .seconds = thr_source_seconds(runtime, thr_instance_time(instance, time)),
                         .until = MIN(until, performance->last)};
}

const ThrClip *thr_performance_gesture(const ThrPerformance *performance, double seconds)
{
    ThrGesturePlay play = thr_gesture_at(performance, thr_performance_time(performance, seconds));
    return play.weight > 0.5f ? play.runtime->clip : NULL;
}

/* The root as it would be if what a foot stands on had not moved. */
static ThrTransform against(const ThrPerformance *performance, const ThrSupport *support,
                            float time, ThrTransform root)
{
    root.translation =
        glms_vec3_sub(root.translation, thr_support_travel(performance->rides, support, time));
    return root;
}

static ThrSole find_sole(const ThrPerformance *performance, int side, float time, ThrTransform root,
                         const ThrTransform *joints)
{
    const ThrFootprint *print = thr_footprint_at(performance, side, time);
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    if (time < print->land || blend.ik_weight < 1 || thr_seat_share(performance, time) > 0)
        return (ThrSole){NULL};
    const ThrLimbMetrics *limb = &performance->database->limbs[side];
    ThrTransform foot = thr_transform_mul(
        against(performance, &print->support, time, root),
        thr_joint_place(performance->database->skeleton, joints, limb->joints.foot));
    return (ThrSole){print, thr_limb_point(limb, foot, limb->heel, performance->size),
                     thr_limb_point(limb, foot, limb->pivot, performance->size)};
}

static ThrSole find_creature_sole(const ThrPerformance *performance, guint index, float time,
                                  ThrTransform root, const ThrTransform *joints)
{
    const ThrCreaturePrint *print = thr_creature_print_at(performance->creature, index, time);
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    if (time < print->land || blend.ik_weight < 1)
        return (ThrSole){NULL};
    const ThrLegChain *leg = &performance->database->creature->legs[index];
    ThrTransform foot = thr_transform_mul(against(performance, &print->support, time, root),
                                          thr_joint_place(performance->database->skeleton, joints,
                                                          leg->joints[leg->joint_count - 1]));
    vec3s sole = thr_transform_point(foot, glms_vec3_scale(leg->sole, performance->size));
    return (ThrSole){print, sole, sole};
}

static void add_sample(ThrFootSlide *slide, const ThrSole *before, const ThrSole *now, double fps,
                       guint frame)
{
    if (!now->print || now->print != before->print)
        return;
    float speed = (float)fps * fminf(thr_ground_length(glms_vec3_sub(now->heel, before->heel)),
                                     thr_ground_length(glms_vec3_sub(now->pivot, before->pivot)));
    slide->samples++;
    slide->sum += speed;
    if (speed > slide->worst) {
        slide->worst = speed;
        slide->worst_frame = frame;
    }
}

void thr_slide_meter_add(ThrSlideMeter *meter, const ThrPerformance *performance, double fps,
                         guint frame, ThrTransform root, const ThrTransform *joints)
{
    const ThrMotionDatabase *database = performance->database;
    guint count = database->has_footprints ? 2 : database->skeleton->creature.leg_count;
    float time = (float)(frame / fps - performance->first);
    for (guint i = 0; i < count; i++) {
        ThrSole now = performance->creature ? find_creature_sole(performance, i, time, root, joints)
                                            : find_sole(performance, (int)i, time, root, joints);
        add_sample(&meter->slide, &meter->soles[i], &now, fps, frame);
        meter->soles[i] = now;
    }
}

ThrFootSlide thr_performance_slide(const ThrPerformance *performance, double fps, guint first,
                                   guint last)
{
    ThrSlideMeter meter = {0};
    g_autofree ThrTransform *joints =
        g_new(ThrTransform, performance->database->skeleton->joint_count);
    last = MIN(last, (guint)ceil(performance->last * fps));
    for (guint frame = MAX(first, (guint)(performance->first * fps)); frame <= last; frame++) {
        ThrTransform root;
        if (thr_pose(performance, frame / fps, &root, joints))
            thr_slide_meter_add(&meter, performance, fps, frame, root, joints);
    }
    return meter.slide;
}
