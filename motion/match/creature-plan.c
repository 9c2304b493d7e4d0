#include "motion/match/creature-plan.h"

#include "motion/clips/series.h"
#include "motion/match/blend.h"

/* Chosen by eye. */
#define TURN_EASING 0.3f   /* seconds of sigma for a trunk of 1 m; it grows with the square root */
#define MAX_BEND 0.8f      /* radians between the girdles */
#define MAX_BEND_LAG 0.7f  /* seconds by which the hind girdle follows the fore */
#define EASY_REACH 0.98f   /* of a leg's length */
#define MAX_SINK 0.1f      /* of a leg's height */
#define SINK_SECONDS 0.4f  /* to each side of the moment that needs it */
#define LEVEL_EASING 0.15f /* seconds of sigma over the ground's height */

/* Blurs one of the keys' four numbers. */
static void smooth(ThrTrajectory *curve, int channel, float seconds)
{
    g_autofree float *values = g_new(float, curve->count);
    for (guint i = 0; i < curve->count; i++)
        values[i] = curve->keys[i].raw[channel];
    thr_series_smooth(values, curve->count, seconds * THR_TRAJECTORY_RATE, FALSE);
    for (guint i = 0; i < curve->count; i++)
        curve->keys[i].raw[channel] = values[i];
}

/* Tracks turn as people do. A long body takes longer. */
static void ease_turns(ThrPerformance *performance)
{
    float length = performance->database->creature->length * performance->size;
    if (length > 0)
        smooth(&performance->trajectory, 3, TURN_EASING * sqrtf(length));
}

static float key_time(guint index)
{
    return index / THR_TRAJECTORY_RATE - THR_TRAJECTORY_MARGIN;
}

/* Each girdle faces as the root does when it passes the same place. */
static void plan_bend(const ThrPerformance *performance, ThrTrajectory *trunk)
{
    float length = performance->database->creature->length * performance->size;
    for (guint i = 0; i < trunk->count && length > 0; i++) {
        float time = key_time(i);
        ThrSpot move = thr_root_move(performance, time - MAX_BEND_LAG / 2, time + MAX_BEND_LAG / 2);
        float bend = move.yaw * length / fmaxf(thr_ground_length(move.at), length);
        trunk->keys[i].w = MAX_BEND * tanhf(bend / MAX_BEND);
    }
}

static void plan_levels(const ThrPerformance *performance, ThrTrajectory *trunk)
{
    const ThrCreatureBody *body = performance->database->creature;
    for (guint i = 0; i < trunk->count; i++) {
        float time = key_time(i);
        float sums[2] = {0};
        guint counts[2] = {0};
        for (guint leg = 0; leg < body->leg_count; leg++) {
            const ThrCreaturePrint *print = thr_creature_print_at(performance->creature, leg, time);
            float level = print->spot.at.y;
            if (time > print->lift && time < print->land)
                level = glm_lerp(print[-1].spot.at.y, level,
                                 (time - print->lift) / (print->land - print->lift));
            sums[body->legs[leg].girdle] += level;
            counts[body->legs[leg].girdle]++;
        }
        trunk->keys[i].x = sums[THR_HIND] / counts[THR_HIND];
        trunk->keys[i].y = counts[THR_FORE] ? sums[THR_FORE] / counts[THR_FORE] : trunk->keys[i].x;
    }
    smooth(trunk, THR_HIND, LEVEL_EASING);
    smooth(trunk, THR_FORE, LEVEL_EASING);
}

/* Metres by which a girdle must sink for a leg to reach its footprint with ease at that time. */
static float shortfall(const ThrPerformance *performance, const ThrLegChain *leg,
                       const ThrCreaturePrint *print, float time)
{
    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    vec3s top = {0};
    for (int i = 0; i < blend.count; i++) {
        ThrTransform placed =
            thr_joint_place(performance->database->skeleton, blend.poses[i], leg->joints[0]);
        top = glms_vec3_muladds(placed.translation, blend.weights[i] * performance->size, top);
    }
    ThrSpot root = thr_root_at(performance, time);
    root.at.y = thr_trajectory_at(&performance->creature->trunk, time).at.raw[leg->girdle];
    vec3s end = print->spot.at;
    if (leg->has_foot)
        end = glms_vec3_muladds(thr_rotate(glms_quat_mul(print->rotation, leg->flat), leg->sole),
                                -performance->size, end);
    vec3s span = glms_vec3_sub(thr_spot_world(root, (ThrSpot){top}).at, end);
    float upright =
        glm_pow2(EASY_REACH * leg->length * performance->size) - glm_pow2(thr_ground_length(span));
    return blend.ik_weight *
           fminf(span.y - sqrtf(fmaxf(upright, 0)), MAX_SINK * leg->height * performance->size);
}

static void ease_sink_in(vec2s *sinks, guint count, int girdle, float time, float sink)
{
    float first = (time - SINK_SECONDS + THR_TRAJECTORY_MARGIN) * THR_TRAJECTORY_RATE;
    for (guint i = (guint)ceilf(fmaxf(first, 0)); i < count && key_time(i) < time + SINK_SECONDS;
         i++) {
        float share = thr_bump(0.5f + (key_time(i) - time) / (2 * SINK_SECONDS));
        sinks[i].raw[girdle] = fmaxf(sinks[i].raw[girdle], sink * share);
    }
}

/* A leg is longest as it lands and lifts. Its girdle sinks for that in good time. */
static void plan_sinking(const ThrPerformance *performance, ThrTrajectory *trunk)
{
    const ThrCreatureBody *body = performance->database->creature;
    g_autofree vec2s *sinks = g_new0(vec2s, trunk->count);
    for (guint i = 0; i < body->leg_count; i++) {
        const ThrLegChain *leg = &body->legs[i];
        const GArray *prints = performance->creature->prints[i];
        for (guint j = 1; j < prints->len; j++) {
            const ThrCreaturePrint *print = &g_array_index(prints, ThrCreaturePrint, j);
            ease_sink_in(sinks, trunk->count, leg->girdle, print->lift,
                         shortfall(performance, leg, print - 1, print->lift));
            ease_sink_in(sinks, trunk->count, leg->girdle, print->land,
                         shortfall(performance, leg, print, print->land));
        }
    }
    for (guint i = 0; i < trunk->count; i++) {
        trunk->keys[i].x -= sinks[i].x;
        trunk->keys[i].y -= body->length > 0 ? sinks[i].y : sinks[i].x;
    }
}

void thr_creature_plan(ThrPerformance *performance, const GArray *intervals, const ThrPast *past)
{
    const ThrCreatureBody *body = performance->database->creature;
    if (!body)
        return;
    ease_turns(performance);
    ThrCreaturePlan *plan = performance->creature = g_new0(ThrCreaturePlan, 1);
    plan->trunk = performance->trajectory;
    plan->trunk.keys = g_new0(vec4s, plan->trunk.count);
    plan_bend(performance, &plan->trunk);
    thr_creature_plan_clock(performance, intervals, past);
    for (guint leg = 0; leg < body->leg_count; leg++)
        thr_creature_plan_prints(performance, leg, past);
    plan_levels(performance, &plan->trunk);
    plan_sinking(performance, &plan->trunk);
}

void thr_creature_plan_free(ThrCreaturePlan *plan)
{
    if (!plan)
        return;
    for (guint leg = 0; leg < THR_MAX_LEGS; leg++)
        g_clear_pointer(&plan->prints[leg], g_array_unref);
    g_free(plan->clock.items);
    thr_trajectory_clear(&plan->trunk);
    g_free(plan);
}
