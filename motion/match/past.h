/* When a performance is planned anew while it is being played, what has begun must stand. */
#pragma once

#include "motion/match/stretches.h"

struct ThrPast {
    const ThrPerformance *performance; /* NULL: there is none, and all is open */
    const GArray *stretches;           /* that it was made from */
    double now;                        /* on the clock of the performances' first and last */
    ThrSpot anchors[2];                /* of the feet before those stretches; brought up to date */
};

/* Turns a new course by whole turns, so that its yaw goes on from the old one's. */
void thr_past_align(const ThrPast *past, ThrPerformance *performance);

/* Appends the recent stretches that have begun, with their pieces, in the new plan's time. */
void thr_past_keep_stretches(ThrPast *past, const ThrPerformance *performance, GArray *stretches);

/* Carries a whole clip on from where it is. */
void thr_past_keep_beat(const ThrPast *past, ThrPerformance *performance);

/* Gives a footprint back whatever of it can no longer change. */
void thr_past_keep_print(const ThrPast *past, const ThrPerformance *performance, int side,
                         ThrFootprint *print);
