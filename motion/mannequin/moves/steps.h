/* Makes a clip from a sequence of steps, each with its own gait, velocity and turn. The
 * root's path, the footprints and the body's motion all follow from those. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/gait.h"

/* The parameters at one footfall. They blend smoothly from each step to the next. */
typedef struct {
    ThrGaitSpec gait;
    vec2s velocity; /* of the root in its own space: to its left, and forwards */
    float turn;     /* degrees a second, to the left */
} ThrGaitStep;

static inline ThrGaitStep thr_gait_step_ahead(ThrGaitSpec gait)
{
    return (ThrGaitStep){.gait = gait, .velocity = {{0, gait.speed}}};
}

/* The clip runs from the landing of the first step, the left foot's, to that of the last. The
 * motion before and after it is taken to be steady. A foot that has nowhere to go stays down. */
ThrClip *thr_steps_clip(const ThrSkeleton *skeleton, const char *name, const char *state,
                        const ThrGaitStep *steps, guint count);
/* One stride. */
ThrClip *thr_steps_loop(const ThrSkeleton *skeleton, const char *name, const char *state,
                        ThrGaitStep pace);
