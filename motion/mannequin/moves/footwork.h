/* One foot's path: rolling over a footprint from heel to toe, and swinging to the next. */
#pragma once

#include "motion/mannequin/moves/gait.h"

typedef struct {
    vec2s at; /* the x and z of the ankle while the foot is flat */
    float yaw;
    float lands, flat, rises, leaves; /* times */
    float strike, push;               /* as in ThrGaitStance */
} ThrAuthoredFootfall;

/* A foot at one end of a swing, and again a moment further into its stance. */
typedef struct {
    ThrFootControl at, planted;
} ThrSwingEnd;

/* The ends are in the root's space of their own times, so the swing bends with the root's path. */
typedef struct {
    ThrSwing shape;
    int side;
    float middle; /* the x of the line between the two feet */
    ThrSwingEnd from, to;
} ThrSwingPlan;

/* The moment of a ThrSwingEnd, as a share of the swing. */
#define THR_SWING_EPSILON 0.01f

ThrFootControl thr_footfall_roll(const ThrAuthoredFootfall *footfall, float time);

/* The foot `share` of the way through a swing, which meets both stances without a jolt. */
ThrFootControl thr_foot_swing(const ThrSwingPlan *plan, float share);
