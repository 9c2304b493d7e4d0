/* Cuts a course into stretches: a step's length each where the agent moves, and by time where it
 * stands. Pieces are steps too, so any piece joins any other in phase. */
#pragma once

#include "motion/match/cues.h"

typedef struct {
    float start, end; /* a foot lands at the end of a step */
    ThrManner manner; /* a step, or still */
    guint action;
    int state;             /* that the track asks for, or -1 */
    guint row;             /* of its shape and its scores */
    const ThrPiece *piece; /* once it is matched */
    ThrSpot anchor;        /* of a step: where the root is when it is over the foot */
} ThrStretch;

typedef struct ThrPast ThrPast;

/* The ThrStretches that cover a performance's course, end to end. */
GArray *thr_stretches_cut(const ThrPerformance *performance, const ThrCues *cues, ThrPast *past);

/* The anchor of a step that lands at that time. */
ThrSpot thr_stretch_anchor(const ThrCourse *course, float land);

/* The kind of the pieces that can play the stretch. There is always one at least. */
guint thr_stretch_kind(const ThrRepertoire *repertoire, const ThrStretch *stretch);

/* What a piece should look like to play the stretch. */
ThrShape thr_stretch_shape(const ThrPerformance *performance, const ThrStretch *stretch);

static inline gboolean thr_stretch_steps(const ThrStretch *stretch)
{
    return stretch->manner != THR_MANNER_STILL;
}
