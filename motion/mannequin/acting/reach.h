/* Arm IK for acting: puts the palm of the mannequin's hand at a place, facing a given way. */
#pragma once

#include "motion/mannequin/joints.h"

/* For the left arm, in the chest's space. The right does the mirror image. */
typedef struct {
    vec3s at, facing;
    float flare; /* degrees by which the elbow swings out from where it would hang */
    float tilt;  /* degrees by which the fingers turn from the forearm towards the thumb */
} ThrReach;

/* Sets the arm in a local pose, and adds to the turn of its shoulder. */
void thr_reach(const ThrReach *reach, int side, ThrTransform *pose);
