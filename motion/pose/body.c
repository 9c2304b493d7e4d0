#include "motion/pose/body.h"

/* Two frames and a neutral pose for each of two beats. */
#define MOST_SOURCES 6

typedef struct {
    const ThrTransform *poses[MOST_SOURCES];
    float weights[MOST_SOURCES];
    int count;
} Blend;

/* A transform as two vectors; the last float is padding. */
typedef float Lanes __attribute__((vector_size(16), may_alias));
G_STATIC_ASSERT(sizeof(ThrTransform) == 2 * sizeof(Lanes));

const ThrBeat *thr_body_beat(const ThrPerformance *performance, float time)
{
    const ThrBeat *beat = performance->beats;
    for (guint count = performance->beat_count; count > 1; count -= count / 2)
        beat += beat[count / 2].start <= time ? count / 2 : 0;
    return beat;
}

static void add_source(Blend *blend, const ThrTransform *pose, float weight)
{
    if (weight <= 0)
        return;
    blend->poses[blend->count] = pose;
    blend->weights[blend->count++] = weight;
}

static void add_beat(Blend *blend, const ThrRepertoire *repertoire, const ThrBeat *beat, float time,
                     float weight)
{
    const ThrReel *reel = beat->piece->reel;
    float seconds = beat->clip_time + (time - beat->start) * beat->clip_rate;
    float place = thr_reel_time(reel, seconds) * reel->clip->rate;
    guint frame = MIN((guint)place, reel->frame_count - 2);
    const ThrTransform *pose = reel->poses + (gsize)frame * reel->clip->joint_count;
    add_source(blend, pose, weight * beat->vigour * (1 - (place - frame)));
    add_source(blend, pose + reel->clip->joint_count, weight * beat->vigour * (place - frame));
    add_source(blend, repertoire->actions[beat->piece->action].neutral,
               weight * (1 - beat->vigour));
}

static void mix_sources(const Blend *blend, guint joint_count, float size, ThrTransform *joints)
{
    for (guint joint = 0; joint < joint_count; joint++) {
        const Lanes *first = (const Lanes *)&blend->poses[0][joint];
        Lanes rotation = first[0] * blend->weights[0];
        /* Offsets are summed as differences, so that a bone that no clip moves stays exact. */
        Lanes offset = first[1];
        for (int i = 1; i < blend->count; i++) {
            const Lanes *source = (const Lanes *)&blend->poses[i][joint];
            rotation += source[0] * blend->weights[i];
            offset += (source[1] - first[1]) * blend->weights[i];
        }
        Lanes squares = rotation * rotation;
        Lanes *out = (Lanes *)&joints[joint];
        out[0] = rotation / sqrtf(squares[0] + squares[1] + squares[2] + squares[3] + 1e-20f);
        out[1] = offset * size;
    }
}

float thr_body_pose(const ThrPerformance *performance, float time, ThrTransform *joints)
{
    const ThrRepertoire *repertoire = performance->repertoire;
    const ThrBeat *beat = thr_body_beat(performance, time);
    float share = beat > performance->beats ? thr_ease((time - beat->start) / beat->fade) : 1;
    float grip = beat->grip;
    Blend blend = {0};
    add_beat(&blend, repertoire, beat, time, share);
    if (share < 1) {
        add_beat(&blend, repertoire, beat - 1, time, 1 - share);
        grip = glm_lerp(beat[-1].grip, grip, share);
    }
    mix_sources(&blend, repertoire->skeleton->joint_count, performance->size, joints);
    return grip;
}
