/* Evaluates a foot's pose between its footprints. */
#pragma once

#include "motion/match/performance.h"

#define THR_TIPTOE_SECONDS 0.2f /* in which the heel comes down after landing on the toes */

/* In the space of the agent's root, at the actor's size. */
typedef struct {
    vec3s ankle;
    versors rotation; /* of the foot's joint */
    vec3s left;       /* the level axis about which it pitches */
    float toe_bend;   /* radians upward */
    float aloft;      /* 0 on the ground, rising smoothly to 1 at mid-swing */
    float ground;     /* the height of its footprint, while it is on it */
} ThrFootPose;

/* The footprint that the foot is on, or on its way to. */
const ThrFootprint *thr_footprint_at(const ThrPerformance *performance, int side, float time);

ThrFootPose thr_foot_pose(const ThrPerformance *performance, int side, float time, ThrSpot root);

/* The end of the toes, as they are bent. */
vec3s thr_foot_tip(const ThrLimbMetrics *limb, const ThrFootPose *foot, float size);

/* The weight of a footprint's `arch` at that share of the swing. */
static inline float thr_foot_arch(float share)
{
    return thr_ease(MIN(share, 1 - share) / 0.4f);
}
