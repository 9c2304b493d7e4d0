/* Simulates a scene and measures the crowd from its frames alone, with geometry of its own. */
#pragma once

#include "sim/crowd/simulation.h"
#include "tests/support/devices.h"

typedef struct {
    guint frames; /* in which it was present */
    guint first_frame;
    ThrTrackSample first, second, before_last, last;
    float walked;  /* metres */
    float strayed; /* the farthest from where it entered */
    float turned;  /* radians, both ways added */
    int crossing;  /* the last frame at which it crossed the line, or 0 */
    gboolean arrived;
} TestWalk;

typedef struct {
    vec2s line[2]; /* across which `flow` is counted, if its ends differ */
    /* Called with each frame's samples, if not NULL. */
    void (*watch)(guint frame, const ThrTrackSample *samples, guint count, gpointer data);
    gpointer data;
} TestCrowdOptions;

typedef struct {
    double arrived;       /* the share that ended within 0.75 m of their last goal */
    double travel;        /* mean seconds present */
    double effective_kmh; /* mean straight-line distance over that time */
    double overlap_share; /* of agent-frames more than 5 cm inside another body */
    double overlap_max;   /* metres */
    double wall_max;      /* metres into a wall, a building or off the ground */
    double shake;         /* m/s2 from frame to frame, 99th percentile */
    double turn;          /* degrees a second, 99th percentile */
    double flow;          /* crossings a second, between the 10th and 90th percentile */
    guint not_finite;     /* samples */
    guint32 hash;         /* of every byte of every frame */
    ThrSimulationStats stats;
    guint count;
    TestWalk walks[];
} TestCrowd;

/* For g_free(). `options` may be NULL. */
TestCrowd *test_crowd_run(ThrScene *scene, ThrDevice *device, const TestCrowdOptions *options,
                          GError **error);

/* The same on the test device, taking the scene. Ends the case on a failure. */
TestCrowd *test_crowd(ThrScene *scene, const TestCrowdOptions *options);

/* Fails the case on jitter, spinning, or bodies in walls or in each other. */
void test_check_manners(const TestCrowd *crowd);
