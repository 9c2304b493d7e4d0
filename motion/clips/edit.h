/* Changes to a clip that need to know nothing of the motion in it. */
#pragma once

#include "motion/clips/clip.h"

/* Makes a clip loop, by spreading the difference between its ends over its length. */
void thr_clip_make_loop(ThrClip *clip);

/* Slides a clip without travel as it plays, so that it ends with the body's middle on its root. */
void thr_clip_end_centred(ThrClip *clip, const ThrSkeleton *skeleton);

/* Sets the phase from the landings. A loop is first made to begin with the left foot's, so its root
 * must move and turn at a steady rate. */
void thr_clip_compute_phase(ThrClip *clip);

/* Lengthens the stances of a walk until they overlap, as in life they always do: in a loop, for
 * `share` of its time. */
#define THR_MIN_OVERLAP 0.12f
void thr_clip_overlap_stances(ThrClip *clip, float share);

/* A low-pass filter with a sigma of `seconds`. It keeps the amplitude of the limbs' swing. */
void thr_clip_smooth(ThrClip *clip, float seconds);

/* The greatest acceleration of any joint about the hips, in m/s2, sampled at 24 frames a second. */
float thr_clip_max_acceleration(const ThrClip *clip, const ThrSkeleton *skeleton);
