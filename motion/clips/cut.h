/* Cuts the clips that a crowd can use out of a capture, and tells their states from the motion. */
#pragma once

#include "motion/clips/gait.h"
#include "motion/clips/hint.h"

/* Adds whatever locomotion there is to `clips`. The hint decides only where the motion is in doubt.
 */
void thr_cut_humanoid(const ThrGait *gait, ThrMove hint, GPtrArray *clips);

/* The likeliest reason why a capture gave no clip: a static, untranslated message. */
const char *thr_cut_failure_reason(const ThrGait *gait);

/* Adds at least one clip, all of the state that the artist gave. */
void thr_cut_humanoid_as(const ThrGait *gait, const char *state, ThrClipLayer layer,
                         GPtrArray *clips);

/* The whole capture of a rig that is no humanoid, as a loop. `state` may be NULL. */
ThrClip *thr_cut_creature(ThrCapture *capture, ThrMove hint, const char *state);

/* Whether a take of that state may be given any layer. Walking, sitting and the like have theirs.
 */
gboolean thr_state_takes_layer(const char *state);
