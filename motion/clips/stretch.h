/* Judging stretches of a capture, for the files that cut them. */
#pragma once

#include "motion/clips/cut.h"

/* Means over a stretch. */
typedef struct {
    float seconds;
    float speed, min_speed;
    float height, upright;
    float duty;     /* the share of the time for which a foot is planted */
    float turn;     /* radians to the left, from first to last */
    float drift;    /* radians between where the body faces and where it goes */
    float lift;     /* the highest that both feet come, though not at once */
    float straddle; /* the farthest that one foot is ahead of the other */
    gboolean steps_high;
    guint landings[2];
} ThrStretchFacts;

ThrStretchFacts thr_stretch_measure(const ThrGait *gait, ThrStretch stretch);

/* How a body that travels does it, or THR_MOVE_UNKNOWN if no crowd would. */
ThrMove thr_stretch_move(const ThrStretchFacts *facts, ThrMove hint);

/* Adds a stretch as a loop, straight or turning as it is. */
void thr_stretch_add_loop(const ThrGait *gait, ThrStretch stretch, ThrMove move, GPtrArray *clips);

/* Adds the best loops of one stride. With `is_certain`, every stride is taken to be `hint`. */
void thr_cut_strides(const ThrGait *gait, ThrMove hint, gboolean is_certain, GPtrArray *clips);
