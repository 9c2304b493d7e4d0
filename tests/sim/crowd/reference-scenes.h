/* The crowds by which the steering is judged, for the tests and the benchmark of models. */
#pragma once

#include "tests/support/crowds.h"

/* A scene of ../shared/tools/make-scene: with its usual number of agents if `count` is 0, and with
 * `settings` inside its `simulation`. NULL, with the case skipped, where ../shared is absent. */
TestCrowd *run_reference(const char *name, guint count, const char *settings);

/* Those that replay people in a laboratory, with what was measured of them. */
typedef struct {
    const char *name;
    TestCrowdOptions options;
    double flow, travel;
} MeasuredCrowd;

#define MEASURED_CROWDS 3
extern const MeasuredCrowd measured_crowds[MEASURED_CROWDS];

/* The mean speed in the middle of a long one-way corridor, at so many to the square metre. */
double speed_at_density(double density);
