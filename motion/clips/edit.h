/* Changes to a clip that need to know nothing of the motion in it. */
#pragma once

#include "motion/clips/clip.h"

/* Makes a clip loop, by spreading the difference between its ends over its length. */
void thr_clip_close(ThrClip *clip);

/* Sets the phase from the landings. A loop is first made to begin with the left foot's, so its root
 * must move and turn at a steady rate. */
void thr_clip_count_steps(ThrClip *clip);

/* Lengthens the stances of a walk until they overlap, as in life they always do: in a loop, for
 * `share` of its time. */
#define THR_MIN_OVERLAP 0.12f
void thr_clip_overlap_stances(ThrClip *clip, float share);

/* Takes out what is faster than about `seconds`, and leaves the swing of the limbs its size. */
void thr_clip_smooth(ThrClip *clip, float seconds);

/* The greatest acceleration of any joint about the hips, in m/s2, as 24 frames a second see it. */
float thr_clip_sharpness(const ThrClip *clip, const ThrSkeleton *skeleton);
