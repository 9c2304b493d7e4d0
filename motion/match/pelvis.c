#include "motion/match/pelvis.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"

/* Tuned by hand on scripted tracks. Shares of the leg's length. */
#define LONGEST_SPAN 0.994f
#define HIGHEST_RISE 0.04f
#define HIGHEST_HOP 0.012f /* between two steps */
#define MAX_BOB 0.04f      /* on top of the clip's own */
#define MAX_DEPTH 0.18f
/* How much straighter than in its clip a leg may be. */
#define LEADING_SLACK 0.003f
#define DROPPING_SLACK (-0.035f) /* a stair is met with the knee bent */
#define TRAILING_SLACK 0.03f

#define LONGEST_HANDOVER 0.2f /* seconds between one foot landing and the other lifting */

static float depth_at_span(vec3s reach, float span)
{
    float upright = span * span - reach.x * reach.x - reach.z * reach.z;
    return reach.y - sqrtf(MAX(upright, span * span / 4));
}

/* The depth at which one leg is as straight as its clip has it, or `slack` more. */
static float depth_for(const ThrPerformance *performance, int side, float time, float slack)
{
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    vec4s hip = GLMS_VEC4_ZERO;
    for (int i = 0; i < blend.count; i++)
        hip = glms_vec4_muladds(blend.hips[i]->sides[side], blend.weights[i] * performance->size,
                                hip);
    float leg = performance->database->limbs[side].length * performance->size;
    float span = MIN(hip.w + slack * leg, MAX(LONGEST_SPAN * leg, MIN(hip.w, THR_REACH * leg)));

    ThrSpot root = thr_root_at(performance, time);
    ThrFootPose foot = thr_foot_pose(performance, side, time, root);
    vec3s reach = glms_vec3_sub(glms_vec3(hip), foot.ankle);
    float max_stretch = performance->database->limbs[side].max_stretch;
    reach = (vec3s){{reach.x / max_stretch, reach.y, reach.z / max_stretch}};
    /* A leg that is folded, as in a squat, says little of the height, and has only to reach. */
    float straight = thr_ease((hip.w / leg - 0.72f) / 0.12f);
    float depth = glm_lerp(fmaxf(depth_at_span(reach, LONGEST_SPAN * leg), -foot.ground),
                           depth_at_span(reach, span), straight);
    return glm_clamp(depth, -HIGHEST_RISE * leg - foot.ground, MAX_DEPTH * leg - foot.ground);
}

/* When the step's support foot lifts. */
static float support_ends(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    int side = interval->mode == THR_PLAY_LEFT_STEP ? THR_RIGHT : THR_LEFT;
    const ThrFootprint *next = thr_footprint_at(performance, side, interval->start) + 1;
    float latest = interval->end + LONGEST_HANDOVER;
    if (next == performance->prints[side] + performance->print_count[side])
        return latest;
    return glm_clamp(next->lift, glm_lerp(interval->start, interval->end, 0.25f), latest);
}

static ThrPelvisKey middle_key(const ThrPerformance *performance, const ThrTrackInterval *interval)
{
    if (!thr_interval_is_step(interval)) {
        float time = interval->start + MIN((interval->end - interval->start) * 0.7f, 0.7f);
        return (ThrPelvisKey){time, fmaxf(depth_for(performance, THR_LEFT, time, 0),
                                          depth_for(performance, THR_RIGHT, time, 0))};
    }
    float time = (interval->start + support_ends(performance, interval)) / 2;
    return (ThrPelvisKey){time, depth_for(performance, !interval->mode, time, 0)};
}

static float ease_keys(ThrPelvisKey from, ThrPelvisKey to, float time)
{
    return glm_lerp(from.depth, to.depth, thr_ease((time - from.time) / (to.time - from.time)));
}

/* Deepens keys[1] until the curve through the three is at `depth` by `time`. */
static void deepen(ThrPelvisKey keys[3], float time, float depth)
{
    ThrPelvisKey other = keys[time < keys[1].time ? 0 : 2];
    float share = thr_ease((time - other.time) / (keys[1].time - other.time));
    keys[1].depth = MAX(keys[1].depth, other.depth + (depth - other.depth) / MAX(share, 0.6f));
}

/* Fills keys[1], at the end of an interval, between the keys in the middle of it and of the next.
 */
static void plan_handover(const ThrPerformance *performance, const ThrTrackInterval *interval,
                          ThrPelvisKey keys[3])
{
    if (!thr_interval_is_step(interval)) {
        keys[1] = (ThrPelvisKey){interval->end, keys[0].depth};
        return;
    }
    int side = (int)interval->mode;
    float land = interval->end;
    float lift = support_ends(performance, interval);
    float leg = performance->database->leg_length * performance->size;
    keys[1] = (ThrPelvisKey){MIN((land + lift) / 2, (land + keys[2].time) / 2),
                             (keys[0].depth + keys[2].depth) / 2 - HIGHEST_HOP * leg};
    gboolean drops = thr_footprint_at(performance, side, land)->tiptoe > 0;
    deepen(keys, land, depth_for(performance, side, land, drops ? DROPPING_SLACK : LEADING_SLACK));
    deepen(keys, lift, depth_for(performance, !side, lift, TRAILING_SLACK));
    if (lift > land)
        deepen(keys, land, depth_for(performance, !side, land, TRAILING_SLACK));
}

void thr_pelvis_plan(ThrPerformance *performance, const GArray *intervals)
{
    if (!performance->database->has_footprints)
        return;
    const ThrTrackInterval *first = (const ThrTrackInterval *)intervals->data;
    performance->pelvis_key_count = 2 * intervals->len - 1;
    performance->pelvis_keys = g_new(ThrPelvisKey, performance->pelvis_key_count);
    for (gsize i = 0; i < intervals->len; i++)
        performance->pelvis_keys[2 * i] = middle_key(performance, &first[i]);
    for (gsize i = 0; i + 1 < intervals->len; i++)
        plan_handover(performance, &first[i], &performance->pelvis_keys[2 * i]);
    /* Between two deep steps, as on stairs, the support leg stays bent. */
    float bob = MAX_BOB * performance->database->leg_length * performance->size;
    for (gsize i = 1; i + 1 < intervals->len; i++) {
        ThrPelvisKey *key = &performance->pelvis_keys[2 * i];
        if (thr_interval_is_step(&first[i]))
            key->depth = MAX(key->depth, (key[-1].depth + key[1].depth) / 2 - bob);
    }
}

ThrPelvisKey thr_pelvis_key_at(const ThrPerformance *performance, float time)
{
    const ThrPelvisKey *key = performance->pelvis_keys;
    THR_SEEK(key, performance->pelvis_key_count, time, time);
    if (key + 1 == performance->pelvis_keys + performance->pelvis_key_count)
        return *key;
    float share = glm_clamp_zo((time - key->time) / (key[1].time - key->time));
    return (ThrPelvisKey){time, ease_keys(key[0], key[1], time),
                          glms_vec3_lerp(key->posture, key[1].posture, share)};
}
