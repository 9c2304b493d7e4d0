/* Clean-up of flaws in a clip's steps that show once the foot is pinned and the stride is scaled. A
 * sound step is left as it is. */
#pragma once

#include "motion/match/steps.h"

/* Corrects the pitch at both ends of the swing. Call it before the clearance is measured. */
void thr_polish_roll(const ThrLimbMetrics *limb, ThrClipStep *step);

/* Gives a running step a minimum ground clearance. */
void thr_polish_flight(const ThrLimbMetrics *limb, ThrClipStep *step);

/* Widens, balances and evens out the footprints of a clip's ThrSteps. */
void thr_polish_prints(const ThrLimbMetrics *limb, const ThrClip *clip, GArray *steps);
