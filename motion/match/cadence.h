/* How often a character steps at each speed, learnt from its own clips. */
#pragma once

#include "motion/match/repertoire.h"

/* The speed at which a character breaks into a run, once its legs are measured. */
float thr_cadence_run_speed(const ThrRepertoire *repertoire);

/* Fills the cadence of one action, once the pieces are there. */
void thr_cadence_learn(ThrRepertoire *repertoire, guint action);

/* Steps a second. `speed` is at the character's own size, here and below. */
float thr_cadence_at(const ThrAction *action, float speed);

/* From 0 at walking speeds to 1 at running speeds. */
float thr_cadence_running(const ThrRepertoire *repertoire, float speed);
