/* Measures the motion of humanoids from their joints alone, knowing nothing of footprints. A foot
 * joint is down when it is within 3 cm of its own lowest level. */
#pragma once

#include "tests/motion/pose/performers.h"

typedef struct {
    float support;     /* share of frames with a foot joint down */
    float slide;       /* mean speed of the stillest such joint, cm/s */
    float skate_share; /* share of those frames at which it passes 25 cm/s */
    float pop;         /* 99.9th percentile of the sharpest acceleration about the hips, m/s2 */
    float lowest;      /* of any foot joint, metres */
    float stray;       /* the hips' greatest distance from the track, metres */
    float knee;        /* median bend of the straighter knee, degrees: high in a crouch */
    float ankle_gap;   /* the least distance between the ankles, metres */
    /* Where the sharpest acceleration of all is. */
    guint worst_agent, worst_joint;
    double worst_time;
    float worst_pop;
} TestFootwork;

TestFootwork test_footwork(const TestPerformers *performers, double fps);

/* Degrees from straight. */
float test_knee_bend(const ThrLeg *leg, const ThrTransform *placed);
