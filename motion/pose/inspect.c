#include "motion/pose/inspect.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"
#include "motion/pose/pose.h"

/* A sole at one frame. */
typedef struct {
    const ThrFootprint *print; /* NULL in the air */
    vec3s heel, pivot;
} Sole;

static float takes_over(const ThrBeat *beat)
{
    return beat->start + beat->fade / 2;
}

/* A reel may be longer than its clip: it plays back again, or coasts. */
static float clip_seconds(const ThrBeat *beat, float time)
{
    const ThrReel *reel = beat->piece->reel;
    float seconds = thr_reel_time(reel, thr_beat_time(beat, time));
    float length = thr_clip_seconds(reel->clip);
    return seconds > length && reel->loops ? MAX(2 * length - seconds, 0) : MIN(seconds, length);
}

ThrClipPlay thr_performance_clip(const ThrPerformance *performance, double seconds)
{
    float time = thr_performance_time(performance, seconds);
    const ThrBeat *beat = thr_beat_at(performance, time);
    if (beat > performance->beats && time < takes_over(beat))
        beat--;
    const ThrReel *reel = beat->piece->reel;
    const ThrBeat *end = performance->beats + performance->beat_count;
    const ThrBeat *next = beat + 1;
    while (next < end && next->piece->reel == reel)
        next++;
    /* A little late, so that asking again at `until` gives the next clip. */
    double until = next < end ? performance->first + takes_over(next) + 1e-3 : INFINITY;
    return (ThrClipPlay){reel->clip, reel->index, clip_seconds(beat, time), beat->vigour,
                         MIN(until, performance->last)};
}

static Sole find_sole(const ThrPerformance *performance, int side, float time, ThrTransform root,
                      const ThrTransform *joints)
{
    const ThrFootprint *print = thr_footprint_at(performance, side, time);
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    if (time < print->land || blend.grip < 1)
        return (Sole){NULL};
    const ThrLimb *limb = &performance->repertoire->limbs[side];
    ThrTransform foot = thr_transform_mul(
        root, thr_joint_place(performance->repertoire->skeleton, joints, limb->joints.foot));
    return (Sole){print, thr_limb_point(limb, foot, limb->heel, performance->size),
                  thr_limb_point(limb, foot, limb->pivot, performance->size)};
}

static void add_sample(ThrFootSlide *slide, const Sole *before, const Sole *now, double fps,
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

ThrFootSlide thr_performance_slide(const ThrPerformance *performance, double fps, guint first,
                                   guint last)
{
    ThrFootSlide slide = {0};
    if (!performance->repertoire->has_footprints)
        return slide;
    g_autofree ThrTransform *joints =
        g_new(ThrTransform, performance->repertoire->skeleton->joint_count);
    Sole soles[2] = {0};
    last = MIN(last, (guint)ceil(performance->last * fps));
    for (guint frame = MAX(first, (guint)(performance->first * fps)); frame <= last; frame++) {
        ThrTransform root;
        if (!thr_pose(performance, frame / fps, &root, joints))
            continue;
        for (int side = 0; side < 2; side++) {
            Sole now = find_sole(performance, side, (float)(frame / fps - performance->first), root,
                                 joints);
            add_sample(&slide, &soles[side], &now, fps, frame);
            soles[side] = now;
        }
    }
    return slide;
}
