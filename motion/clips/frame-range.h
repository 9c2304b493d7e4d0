/* Measures and classifies frame ranges of a capture, for the files that cut clips. */
#pragma once

#include "motion/clips/cut.h"

/* Tuned by trial. */
#define THR_MIN_TRAVEL_SPEED 0.1f /* m/s */
#define THR_MAX_DRIFT 30          /* degrees, for forward locomotion */

/* Speed, height and upright are means of those of ThrGaitFrame. */
typedef struct {
    float seconds;
    float speed, min_speed;
    float height, upright;
    float duty;     /* the share of the time for which a foot is planted */
    float turn;     /* radians to the left, from first to last */
    float drift;    /* radians from where it faces to where it goes, to the left */
    float lift;     /* the highest that both feet come, though not at once */
    float straddle; /* the farthest that one foot is beyond the other, the way that it goes */
    gboolean steps_high;
    gboolean jumps; /* it leaves the ground far more in one step than in the others */
    guint landings[2];
} ThrRangeStats;

ThrRangeStats thr_range_measure(const ThrGait *gait, ThrFrameRange range);

/* Means over a range. */
typedef struct {
    float rise;  /* of the higher hand, in arm lengths above hanging straight down */
    float speed; /* of all the limbs, m/s */
} ThrRangeArms;

ThrRangeArms thr_range_measure_arms(const ThrGait *gait, ThrFrameRange range);

/* The part of a long stay in one place whose ends are most alike. */
ThrFrameRange thr_range_best_loop(const ThrGait *gait, ThrFrameRange stand);

/* The kind of locomotion, or THR_MOVE_UNKNOWN if it is of no use in a crowd. */
ThrMove thr_range_classify(const ThrRangeStats *stats, ThrMove hint);

/* The same for a loop, which may also be a walk or a run that goes sideways or backward. */
ThrMove thr_range_classify_loop(const ThrRangeStats *stats, ThrMove hint);

/* Adds a frame range as a loop: straight, turning or going aside, as it is. */
void thr_range_add_loop(const ThrGait *gait, ThrFrameRange range, ThrMove move, GPtrArray *clips);

typedef enum {
    THR_STRIDES_STEADY,
    THR_STRIDES_CERTAIN, /* every stride is taken to be of the hint's move */
    THR_STRIDES_LOOSE,   /* the one that loops best, though it lurches, halts or is very slow */
} ThrStrideChoice;

/* Adds the best loops of one stride. */
void thr_cut_strides(const ThrGait *gait, ThrMove hint, ThrStrideChoice choice, GPtrArray *clips);
