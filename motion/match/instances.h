/* Times each chosen clip segment to its track interval, which gives a clip instance. */
#pragma once

#include "motion/match/intervals.h"

/* Fills the performance's clip instances from its matched ThrTrackIntervals. */
void thr_instances_plan(ThrPerformance *performance, const GArray *intervals);

/* The share of the step's motion that the interval needs, from 0 to 1. */
float thr_interval_amplitude(const ThrPerformance *performance, const ThrTrackInterval *interval,
                             const ThrClipStep *step);
