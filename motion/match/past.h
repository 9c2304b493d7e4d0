/* Replanning of a live performance: steps and clips that have begun are kept. */
#pragma once

#include "motion/match/intervals.h"

struct ThrPast {
    const ThrPerformance *performance; /* the previous plan, or NULL */
    const GArray *intervals;           /* that it was made from */
    double now;                        /* on the clock of the performances' first and last */
    ThrSpot anchors[2];                /* of the feet before those intervals; brought up to date */
};

/* Turns a new trajectory by whole turns, so that its yaw goes on from the old one's. */
void thr_past_align(const ThrPast *past, ThrPerformance *performance);

/* Appends the recent intervals that have begun, with their segments, in the new plan's time. */
void thr_past_keep_intervals(ThrPast *past, const ThrPerformance *performance, GArray *intervals);

/* Continues a whole clip from its current time. */
void thr_past_keep_instance(const ThrPast *past, ThrPerformance *performance);

/* Restores the parts of a footprint that it is too late to change. */
void thr_past_keep_print(const ThrPast *past, const ThrPerformance *performance, int side,
                         ThrFootprint *print);
