/* A gait: the parameters of the mannequin's steps and posture at one speed. Lengths
 * are in metres and angles in degrees. Every member is a float, so that gaits can be mixed. */
#pragma once

#include "motion/mannequin/moves/puppet.h"

/* A foot on the ground. */
typedef struct {
    float share;   /* of the cycle */
    float width;   /* from the root's path to the ankle */
    float toe_out; /* the foot's yaw */
    float ahead;   /* of the root, half-way through */
    float strike;  /* how far the toes are up as the heel lands */
    float flat;    /* the share of the stance after which the sole is down */
    float rise;    /* and after which the heel lifts */
    float push;    /* the foot's pitch as the toes leave */
} ThrGaitStance;

/* A foot in the air, one third and two thirds of the way. */
typedef struct {
    float height[2]; /* of the ankle */
    float lead[2];   /* ahead of the Hermite curve between the two footprints */
    float pitch[2];
    float spring; /* the height that the sole gains at once, and keeps until it comes down */
} ThrSwing;

/* What oscillates is given by its amplitude. */
typedef struct {
    float drop;        /* the hips' mean, below their rest */
    float bob;         /* up and down */
    float crest;       /* the phase at which the hips are highest */
    float surge, sway; /* to and fro, and from side to side */
    float twist, list; /* the pelvis's yaw and roll */
    float counter;     /* the chest's yaw against it */
    float lean;        /* forwards */
} ThrPosture;

typedef struct {
    float swing, swing_range;
    float elbow, elbow_range;
    float spread, inward;
} ThrArmSwing;

typedef struct {
    float speed; /* metres a second */
    float cycle; /* seconds for a stride of two steps */
    ThrGaitStance stance;
    ThrSwing swing;
    ThrPosture posture;
    ThrArmSwing arms;
} ThrGaitSpec;

/* Walking from 0 (standing) to 2 m/s, and running from 2 to 5. */
ThrGaitSpec thr_gait_walk(float speed);
ThrGaitSpec thr_gait_run(float speed);
/* Going bent double, from 0 to 0.7 m/s. */
ThrGaitSpec thr_gait_squat(float speed);

ThrGaitSpec thr_gait_mix(const ThrGaitSpec *from, const ThrGaitSpec *to, float share);

/* All of the puppet but its feet. `phase` is in strides, from the landing of the left heel. */
ThrPuppet thr_gait_puppet(const ThrGaitSpec *gait, float phase);
