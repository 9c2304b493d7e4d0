#include "motion/match/pelvis.h"

#include "motion/match/blend.h"
#include "motion/match/feet.h"

/* Shares of the leg's length. */
#define LONGEST_SPAN 0.994f
#define HIGHEST_RISE 0.04f
#define HIGHEST_HOP 0.012f /* between two steps */
#define MAX_BOB 0.04f      /* on top of the clip's own */
#define DEEPEST_DIP 0.18f
/* How much straighter than in its clip a leg may be. */
#define LEADING_SLACK 0.003f
#define DROPPING_SLACK (-0.035f) /* a stair is met with the knee bent */
#define TRAILING_SLACK 0.03f

#define LONGEST_HANDOVER 0.2f /* seconds between one foot landing and the other lifting */

static float depth_at_span(vec3s way, float span)
{
    float upright = span * span - way.x * way.x - way.z * way.z;
    return way.y - sqrtf(MAX(upright, span * span / 4));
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
    float leg = performance->repertoire->limbs[side].length * performance->size;
    float span = MIN(hip.w + slack * leg, MAX(LONGEST_SPAN * leg, MIN(hip.w, THR_REACH * leg)));

    ThrSpot root = thr_course_at(&performance->course, time);
    ThrFootPose foot = thr_foot_pose(performance, side, time, root);
    vec3s way = glms_vec3_sub(glms_vec3(hip), foot.ankle);
    float give = performance->repertoire->limbs[side].give;
    way = (vec3s){{way.x / give, way.y, way.z / give}};
    /* A leg that is folded, as in a squat, says little of the height, and has only to reach. */
    float straight = thr_ease((hip.w / leg - 0.72f) / 0.12f);
    float depth = glm_lerp(fmaxf(depth_at_span(way, LONGEST_SPAN * leg), -foot.ground),
                           depth_at_span(way, span), straight);
    return glm_clamp(depth, -HIGHEST_RISE * leg - foot.ground, DEEPEST_DIP * leg - foot.ground);
}

/* When the foot that bears a step leaves the ground. */
static float support_ends(const ThrPerformance *performance, const ThrStretch *stretch)
{
    int side = stretch->manner == THR_MANNER_LEFT_STEP ? THR_RIGHT : THR_LEFT;
    const ThrFootprint *next = thr_footprint_at(performance, side, stretch->start) + 1;
    float latest = stretch->end + LONGEST_HANDOVER;
    if (next == performance->prints[side] + performance->print_count[side])
        return latest;
    return glm_clamp(next->lift, glm_lerp(stretch->start, stretch->end, 0.25f), latest);
}

static ThrDip middle_dip(const ThrPerformance *performance, const ThrStretch *stretch)
{
    if (!thr_stretch_steps(stretch)) {
        float time = stretch->start + MIN((stretch->end - stretch->start) * 0.7f, 0.7f);
        return (ThrDip){time, fmaxf(depth_for(performance, THR_LEFT, time, 0),
                                    depth_for(performance, THR_RIGHT, time, 0))};
    }
    float time = (stretch->start + support_ends(performance, stretch)) / 2;
    return (ThrDip){time, depth_for(performance, !stretch->manner, time, 0)};
}

static float ease_dips(ThrDip from, ThrDip to, float time)
{
    return glm_lerp(from.depth, to.depth, thr_ease((time - from.time) / (to.time - from.time)));
}

/* Deepens dips[1] until the curve through the three is at `depth` by `time`. */
static void deepen(ThrDip dips[3], float time, float depth)
{
    ThrDip other = dips[time < dips[1].time ? 0 : 2];
    float share = thr_ease((time - other.time) / (dips[1].time - other.time));
    dips[1].depth = MAX(dips[1].depth, other.depth + (depth - other.depth) / MAX(share, 0.6f));
}

/* Fills dips[1], at the end of a stretch, between the dips in the middle of it and of the next. */
static void plan_handover(const ThrPerformance *performance, const ThrStretch *stretch,
                          ThrDip dips[3])
{
    if (!thr_stretch_steps(stretch)) {
        dips[1] = (ThrDip){stretch->end, dips[0].depth};
        return;
    }
    int side = (int)stretch->manner;
    float land = stretch->end;
    float lift = support_ends(performance, stretch);
    float leg = performance->repertoire->leg_length * performance->size;
    dips[1] = (ThrDip){MIN((land + lift) / 2, (land + dips[2].time) / 2),
                       (dips[0].depth + dips[2].depth) / 2 - HIGHEST_HOP * leg};
    gboolean drops = thr_footprint_at(performance, side, land)->tiptoe > 0;
    deepen(dips, land, depth_for(performance, side, land, drops ? DROPPING_SLACK : LEADING_SLACK));
    deepen(dips, lift, depth_for(performance, !side, lift, TRAILING_SLACK));
    if (lift > land)
        deepen(dips, land, depth_for(performance, !side, land, TRAILING_SLACK));
}

void thr_pelvis_plan(ThrPerformance *performance, const GArray *stretches)
{
    if (!performance->repertoire->has_footprints)
        return;
    const ThrStretch *first = (const ThrStretch *)stretches->data;
    performance->dip_count = 2 * stretches->len - 1;
    performance->dips = g_new(ThrDip, performance->dip_count);
    for (gsize i = 0; i < stretches->len; i++)
        performance->dips[2 * i] = middle_dip(performance, &first[i]);
    for (gsize i = 0; i + 1 < stretches->len; i++)
        plan_handover(performance, &first[i], &performance->dips[2 * i]);
    /* Between two deep steps, as on stairs, the leg that bears does not straighten. */
    float bob = MAX_BOB * performance->repertoire->leg_length * performance->size;
    for (gsize i = 1; i + 1 < stretches->len; i++) {
        ThrDip *dip = &performance->dips[2 * i];
        if (thr_stretch_steps(&first[i]))
            dip->depth = MAX(dip->depth, (dip[-1].depth + dip[1].depth) / 2 - bob);
    }
}

ThrDip thr_dip_at(const ThrPerformance *performance, float time)
{
    const ThrDip *dip = performance->dips;
    THR_SEEK(dip, performance->dip_count, time, time);
    if (dip + 1 == performance->dips + performance->dip_count)
        return *dip;
    float share = glm_clamp_zo((time - dip->time) / (dip[1].time - dip->time));
    return (ThrDip){time, ease_dips(dip[0], dip[1], time),
                    glms_vec3_lerp(dip->carriage, dip[1].carriage, share)};
}
