/* Mends what a clip's steps get away with on their own, but not once the foot is pinned to the
 * ground and the stride is stretched. A step that is already sound is left as it is. */
#pragma once

#include "motion/match/steps.h"

/* The pitch at both ends of the swing. Call it before the clearance is measured. */
void thr_polish_roll(const ThrLimb *limb, ThrStep *step);

/* The clearance. */
void thr_polish_flight(const ThrLimb *limb, ThrStep *step);

/* The footprints of all the ThrSteps of one clip. */
void thr_polish_prints(const ThrLimb *limb, GArray *steps, gboolean loops);
