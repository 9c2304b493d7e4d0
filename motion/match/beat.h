/* The beat to which a formation marches in step. It runs on the shot's clock and depends only on
 * the scene, so members keep it without knowing of each other. */
#pragma once

#include "motion/match/performance.h"

typedef struct {
    double start;  /* of the agent's track, in the shot. Other times are from this */
    double period; /* seconds from step to step; 0 for no beat */
} ThrBeat;

/* The beat of an actor who moves at `speed`. */
ThrBeat thr_beat_of(const ThrPerformance *performance, const ThrActor *actor, float speed);

/* The beat that is nearest to a time, and the foot that lands on it. */
float thr_beat_nearest(ThrBeat beat, float time, int *side);

/* When a step with that foot should land, if it starts at `from`. One who is out of step
 * catches up over a few steps. */
float thr_beat_landing(ThrBeat beat, float from, int side);
