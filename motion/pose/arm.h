/* Two-bone IK for an arm of a local pose. Places are in the space of the root. */
#pragma once

#include "motion/rig/skeleton.h"

/* An arm as a pose has it. */
typedef struct {
    const ThrArm *parts;
    versors above_upper, above_lower, above_hand; /* the rotations of their parents */
    ThrTransform upper, lower, hand;
} ThrPlacedArm;

ThrPlacedArm thr_arm_place(const ThrSkeleton *skeleton, const ThrTransform *joints, int side);

/* Points the upper arm at `elbow`, and then the forearm at `wrist`. It is for small moves, and
 * unlike thr_arm_reach() it is steady on a straight arm. */
void thr_arm_aim(const ThrPlacedArm *arm, vec3s elbow, vec3s wrist, ThrTransform *joints);

/* Brings the wrist to `wrist`, or as near as it reaches, with the elbow as near to `elbow` as that
 * allows. The hand gets `rotation`. An arm that is sent where it already is does not move. */
void thr_arm_reach(const ThrPlacedArm *arm, vec3s wrist, vec3s elbow, versors rotation,
                   ThrTransform *joints);
