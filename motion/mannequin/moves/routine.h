/* Makes a clip from a routine: a list of steps, each with its own gait, velocity and turn. The
 * root's way, the footprints and the body's motion all follow from those. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/gait.h"

/* How things are as one foot lands. They change smoothly from each step to the next. */
typedef struct {
    ThrGait gait;
    vec2s velocity; /* of the root in its own space: to its left, and forwards */
    float turn;     /* degrees a second, to the left */
} ThrPace;

static inline ThrPace thr_pace_ahead(ThrGait gait)
{
    return (ThrPace){gait, {{0, gait.speed}}};
}

/* The clip runs from the landing of the first step, the left foot's, to that of the last. The
 * motion before and after it is taken to be steady. A foot that has nowhere to go stays down. */
ThrClip *thr_routine_clip(const ThrSkeleton *skeleton, const char *name, const char *state,
                          const ThrPace *steps, guint count);
/* One stride. */
ThrClip *thr_routine_loop(const ThrSkeleton *skeleton, const char *name, const char *state,
                          ThrPace pace);
