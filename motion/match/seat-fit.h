/* Fits seated clips, whatever they were made on, to a seat of any height and a body of any
 * proportions. Places are in the seat's space: the floor beneath its middle, facing +z. */
#pragma once

#include "motion/match/database.h"

/* Where a body rests on one seat, at the actor's size. */
typedef struct {
    vec3s waist;
    ThrSpot feet[2];  /* as footprints are; above the floor if they dangle */
    float nearest;    /* that an ankle can be drawn back to */
    float spare;      /* by which the knees could come back */
    gboolean dangles; /* the feet do not reach the floor */
} ThrSeatFit;

/* Whether a clip of sitting, sitting down or rising is on a seat, and not on the ground. */
gboolean thr_seat_suits_clip(const ThrSkeleton *skeleton, const ThrClip *clip);

/* Sets the `seat` of each runtime clip, and the database's `sits`. */
void thr_seat_read_clips(ThrMotionDatabase *database);

/* The part of sitting that a state is: "sit_down" enters and "sit_up" leaves. */
ThrActionPart thr_seat_part(const char *state);

/* The action of a state whose clips are played on a seat, or -1. */
int thr_seat_action(const ThrMotionDatabase *database, int state);

/* `feet` are where they would like to be. */
ThrSeatFit thr_seat_fit(const ThrMotionDatabase *database, float size, float height,
                        const ThrSpot feet[2]);

/* How far down onto its seat a clip has the body after so many seconds of play, from 0 to 1. */
float thr_seat_lowness(const ThrRuntimeClip *runtime, float seconds);
