/* The body as its clips have it, before the feet are put on their footprints. */
#pragma once

#include "motion/match/performance.h"

/* The beat that last started, or the first. */
const ThrBeat *thr_body_beat(const ThrPerformance *performance, float time);

/* Fills `joints` at the actor's size. Returns the beats' grip. */
float thr_body_pose(const ThrPerformance *performance, float time, ThrTransform *joints);
