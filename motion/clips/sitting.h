/* Cuts sitting down, seated loops and rising out of a capture, by their motion alone. */
#pragma once

#include "motion/clips/gait.h"

/* The states of sitting. The scene's own "sit_enter" and "sit_leave" are the last two. */
typedef enum {
    THR_SIT_NOT,
    THR_SIT_LOOP,
    THR_SIT_DOWN,
    THR_SIT_UP,
} ThrSitPart;

ThrSitPart thr_sit_part(const char *state);

/* Adds what there is of all three. Loops in which the hands are busy are left out. */
void thr_cut_sitting(const ThrGait *gait, GPtrArray *clips);

/* Adds what there is of one, whatever the hands do. */
void thr_cut_sitting_part(const ThrGait *gait, ThrSitPart part, GPtrArray *clips);
