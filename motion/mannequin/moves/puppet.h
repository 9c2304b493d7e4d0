/* The mannequin's controls, as an animator's rig would have them: a pelvis, a chest, a head, feet
 * that the legs reach for, and arms by their angles. Places are in the root's space, in metres,
 * and angles in degrees. */
#pragma once

#include "motion/mannequin/joints.h"

/* Degrees. A straighter knee snaps, and leaves nothing for a later IK pass to stretch. */
#define THR_MIN_KNEE 8.0f

/* Positive angles turn to the left, nod forwards, and raise the left side. */
typedef struct {
    float yaw, pitch, roll;
} ThrAttitude;

typedef struct {
    vec3s ankle;
    float yaw;
    float pitch;     /* positive with the heel up */
    float toe_pitch; /* from the level too: 0 while the toes lie on the ground */
} ThrFootControl;

/* All 0 hangs straight down with the palm to the thigh, however the chest leans. The same
 * values on the other side give the mirror image. */
typedef struct {
    float swing;   /* forwards */
    float spread;  /* away from the body */
    float inward;  /* about the upper arm: brings a bent forearm across the body */
    float elbow;   /* flexion */
    float pronate; /* about the forearm: turns the palm backwards */
    float wrist;   /* towards the thumb */
} ThrArmControl;

/* A hand that bears on the ground, fingers forward. */
typedef struct {
    vec3s palm; /* the ground under the wrist; higher lifts the hand */
    float
        ik_weight; /* from 0, where the arm follows its angles, to 1, where it reaches for `palm` */
} ThrHandControl;

typedef struct {
    vec3s shift; /* of the hips from where they rest */
    ThrAttitude pelvis, chest, head;
    float shrug; /* raises both shoulders */
    ThrFootControl feet[2];
    ThrArmControl arms[2];
    ThrHandControl hands[2];
} ThrPuppet;

versors thr_attitude_rotation(ThrAttitude attitude);

/* A foot that lay flat with its ankle over `at` (x, z), rolled back on its heel (`pitch` below 0)
 * or up on its ball. The point that bears does not move. */
ThrFootControl thr_foot_rolled(vec2s at, float yaw, float pitch);

/* The height of the sole's lowest point. */
float thr_foot_clearance(const ThrFootControl *foot);

/* How far the hips must sink for both knees to be bent by `knee` or more. Below 0 when they
 * could rise. */
float thr_puppet_overreach(const ThrPuppet *puppet, float knee);

/* Lowers or raises the hips until the straighter knee is nearly straight. */
void thr_puppet_settle(ThrPuppet *puppet);

/* `weight` is on the left foot at 1, and on the right at -1. The chest and the head go by `late`.
 */
void thr_puppet_shift_weight(ThrPuppet *puppet, float weight, float late);

/* Gives each of the skeleton's joints a transform in its parent's space. */
void thr_puppet_pose(const ThrPuppet *puppet, const ThrSkeleton *skeleton, ThrTransform *pose);
