/* The fingers of any humanoid, found by their shape, and closed by two numbers a hand. */
#pragma once

#include "motion/rig/skeleton.h"

#define THR_MAX_FINGER_JOINTS 24

/* From 0, flat, to 1, a fist. */
typedef struct {
    float index, others;
} ThrCurl;

/* A hand that hangs. The mannequin is modelled so. */
#define THR_RELAXED_CURL 0.25f

typedef struct {
    int joint;
    gboolean is_index;
    vec3s hinge;      /* in its own space; turning about it closes the hand */
    float flat, fist; /* radians from its rest pose */
} ThrFingerJoint;

typedef struct {
    ThrFingerJoint joints[THR_MAX_FINGER_JOINTS];
    guint count; /* 0 for a hand without fingers */
    /* Otherwise the hand's turn at rest, in the character's space: x runs from the wrist to the
     * knuckles, and y along their hinge. */
    versors frame;
} ThrFingers;

/* Search once for each skeleton, not for each pose. */
ThrFingers thr_fingers_find(const ThrSkeleton *skeleton, int side);

/* Sets the fingers' rotations in a local pose. */
void thr_fingers_curl(const ThrFingers *fingers, const ThrSkeleton *skeleton, ThrCurl curl,
                      ThrTransform *pose);

/* The reverse. A hand without fingers counts as relaxed. */
ThrCurl thr_fingers_read(const ThrFingers *fingers, const ThrSkeleton *skeleton,
                         const ThrTransform *pose);
