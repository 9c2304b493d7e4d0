#include "motion/match/blend.h"

const ThrBeat *thr_beat_at(const ThrPerformance *performance, float time)
{
    const ThrBeat *beat = performance->beats;
    THR_SEEK(beat, performance->beat_count, start, time);
    return beat;
}

static void add_source(ThrBlend *blend, const ThrTransform *pose, const ThrHips *hips, float weight)
{
    if (weight <= 0)
        return;
    blend->poses[blend->count] = pose;
    blend->hips[blend->count] = hips;
    blend->weights[blend->count++] = weight;
}

static void add_beat(ThrBlend *blend, const ThrRepertoire *repertoire, const ThrBeat *beat,
                     float time, float weight)
{
    const ThrReel *reel = beat->piece->reel;
    const ThrAction *action = &repertoire->actions[beat->piece->action];
    float seconds = thr_beat_time(beat, time);
    float place = thr_reel_time(reel, seconds) * reel->clip->rate;
    guint frame = MIN((guint)place, reel->frame_count - 2);
    float later = MIN(place - frame, 1);
    const ThrTransform *pose = reel->poses + (gsize)frame * reel->clip->joint_count;
    add_source(blend, pose, &reel->hips[frame], weight * beat->vigour * (1 - later));
    add_source(blend, pose + reel->clip->joint_count, &reel->hips[frame + 1],
               weight * beat->vigour * later);
    add_source(blend, action->neutral, &action->neutral_hips, weight * (1 - beat->vigour));
}

void thr_blend_at(const ThrPerformance *performance, float time, ThrBlend *blend)
{
    const ThrBeat *beat = thr_beat_at(performance, time);
    float share = beat > performance->beats ? thr_ease((time - beat->start) / beat->fade) : 1;
    blend->count = 0;
    blend->grip = beat->grip;
    add_beat(blend, performance->repertoire, beat, time, share);
    if (share < 1) {
        add_beat(blend, performance->repertoire, beat - 1, time, 1 - share);
        /* The outgoing clip may have run out, so footprints take hold sooner than the body. */
        float haste = beat->grip > beat[-1].grip ? 2 : 1;
        blend->grip = glm_lerp(beat[-1].grip, beat->grip,
                               thr_ease(haste * (time - beat->start) / beat->fade));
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
    blend->grip = glm_lerp(blend->grip, other.grip, share);
}
