/* Where the soles of posed humanoids are against the ground and what stands on it. */
#pragma once

#include "sim/ground/terrain.h"
#include "tests/motion/pose/performers.h"

enum {
    TEST_HEEL,
    TEST_BALL,
    TEST_TIP,
    TEST_SOLE_POINTS,
};

/* The sole's points in the world, from an agent's placed joints and its skeleton's rest pose. */
void test_sole_place(const TestPerformers *performers, guint agent, int side,
                     const ThrTransform *placed, vec3s points[TEST_SOLE_POINTS]);

/* In metres, over all agents at 48 frames a second. */
typedef struct {
    float
        worst_gap; /* of a planted foot: how far the nearest point of its sole is off the surface */
    float deepest; /* of any point of a sole beneath the surface */
    float sunken_share; /* of feet and frames at which that passes 2 cm */
    guint worst_agent;
    double worst_time;
} TestSoles;

TestSoles test_soles(const TestPerformers *performers, const ThrTerrain *terrain);
