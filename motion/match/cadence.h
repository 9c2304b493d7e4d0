/* How often a character steps at each speed, learnt from its own clips. */
#pragma once

#include "motion/match/database.h"

/* The speed at which a character breaks into a run, once its legs are measured. */
float thr_cadence_run_speed(const ThrMotionDatabase *database);

/* Fills one action's cadence table. The segments must have been cut. */
void thr_cadence_learn(ThrMotionDatabase *database, guint action);

/* Steps a second. `speed` is at the character's own size, here and below. */
float thr_cadence_at(const ThrActionClips *action, float speed);

/* From 0 at walking speeds to 1 at running speeds. */
float thr_cadence_running(const ThrMotionDatabase *database, float speed);

/* The character's own walk that goes most squarely sideways, or backward; NULL if it has none. */
const ThrRuntimeClip *thr_cadence_walk_aside(const ThrMotionDatabase *database, gboolean backward);
