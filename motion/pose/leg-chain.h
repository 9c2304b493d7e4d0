/* Inverse kinematics for a creature's leg of any number of bones. All its joints fold or straighten
 * together, so it keeps the shape that its clip gave it. */
#pragma once

#include "motion/match/creature-body.h"

/* A leg in the root's space. */
typedef struct {
    const ThrLegChain *chain;
    ThrTransform above; /* the parent of its top */
    ThrTransform joints[THR_MAX_LEG_JOINTS];
    vec3s sole; /* in the last joint's space, at the actor's size */
} ThrPlacedLeg;

void thr_leg_place(const ThrSkeleton *skeleton, const ThrLegChain *chain, float size,
                   const ThrTransform *pose, ThrPlacedLeg *leg);
void thr_leg_move(ThrPlacedLeg *leg, ThrTransform move);

/* The last joint's rotation, at the place of the sole. */
ThrTransform thr_leg_sole(const ThrPlacedLeg *leg);

/* Sets the leg's joints in `pose` so that the sole is there. What folding cannot do, the top does
 * by gliding, as a shoulder blade does, by up to `max_glide` metres. */
void thr_leg_reach(const ThrPlacedLeg *leg, ThrTransform sole, float max_glide, ThrTransform *pose);
