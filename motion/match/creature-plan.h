/* The part of a performance that only a creature with legs has. One gait clock runs throughout,
 * and tells each foot when it may step. A foot that is near enough to its place lets its turn pass,
 * so starts, stops and turns on the spot need no clips. */
#pragma once

#include "motion/match/creature-body.h"
#include "motion/match/past.h"

/* The gait clock at a moment. It is linear from one key to the next. */
typedef struct {
    float time;
    float phase; /* strides; never falling */
    const ThrCreatureGait *gait;
    float amplitude; /* the share of the gait's clip in the pose */
} ThrGaitKey;

/* Where a sole lies, and the swing that takes it there from its last footprint. */
typedef struct {
    float lift, land;
    ThrSpot spot;
    versors rotation; /* of the foot against its rest pose: the yaw, and the ground's tilt */
    float arch;       /* metres by which the swing rises above the straight way */
    float fidelity;   /* how far the middle of the swing follows the clip, from 0 to 1 */
    ThrSupport support;
} ThrCreaturePrint;

struct ThrCreaturePlan {
    THR_LIST(ThrGaitKey) clock;
    GArray *prints[THR_MAX_LEGS]; /* the first of each leg is stood on already */
    /* Keyed as the root's trajectory is: x and y are the levels at which the hind and the fore
     * girdle stand, and the yaw is the angle between them. */
    ThrTrajectory trunk;
};

/* Retimes a performance's clip instances, and plans its feet and trunk. It does nothing for a
 * character without a creature's legs. */
void thr_creature_plan(ThrPerformance *performance, const GArray *intervals, const ThrPast *past);
void thr_creature_plan_free(ThrCreaturePlan *plan);

/* The steps of that, in their order. */
void thr_creature_plan_clock(ThrPerformance *performance, const GArray *intervals,
                             const ThrPast *past);
void thr_creature_plan_prints(ThrPerformance *performance, guint leg, const ThrPast *past);

/* The key before that time, which has another after it, and the share of the way to that. */
const ThrGaitKey *thr_gait_key_at(const ThrCreaturePlan *plan, float time, float *share);

/* The footprint that a foot is on, or is swinging to. */
static inline const ThrCreaturePrint *thr_creature_print_at(const ThrCreaturePlan *plan, guint leg,
                                                            float time)
{
    const ThrCreaturePrint *print = (const ThrCreaturePrint *)plan->prints[leg]->data;
    THR_SEEK(print, plan->prints[leg]->len, lift, time);
    return print;
}

/* A sole rises before it moves, and stops before it lands. From the share of a swing to that of the
 * time for which it moves. */
static inline float thr_swing_moving(float share)
{
    const float delay = 0.05f;
    return glm_clamp_zo((share - delay) / (1 - 2 * delay));
}

/* How far along the straight way it is at that share of its swing. */
static inline float thr_swing_progress(float share)
{
    return thr_ease(thr_swing_moving(share));
}

/* The share of its arch by which it is then lifted. */
static inline float thr_swing_arch(float share)
{
    return 1 - glm_pow2(2 * share - 1) * fabsf(2 * share - 1);
}
