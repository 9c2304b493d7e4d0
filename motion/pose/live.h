/* Poses for a crowd whose future is not known, as in a game. Each actor's track is extrapolated,
 * and its performance planned anew whenever it strays from that, keeping the steps that it has
 * begun. Memory and the time for a frame do not grow. See docs/animation.md for what it gives up.
 */
#pragma once

#include "motion/match/matcher.h"

typedef struct ThrLiveCrowd ThrLiveCrowd;

/* Frames come at the scene's rate. `actions` is as for thr_tracks_new(). */
ThrLiveCrowd *thr_live_crowd_new(ThrScene *scene, ThrCast *cast, ThrDevice *device,
                                 const char *const *actions, GError **error);
void thr_live_crowd_free(ThrLiveCrowd *live);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrLiveCrowd, thr_live_crowd_free)

/* Adds a frame, with a sample for each actor of the cast. One that has been absent for a frame, or
 * has jumped by more than a metre or so, starts afresh. */
gboolean thr_live_crowd_append(ThrLiveCrowd *live, const ThrTrackSample *samples, GError **error);

/* Lets an actor start afresh at the next frame, as it must if it has been recast. */
void thr_live_crowd_forget(ThrLiveCrowd *live, guint actor);

/* As thr_pose(), at the newest frame. For an absent actor it returns FALSE and fills nothing. Many
 * threads may ask at once, but not while a frame is being added. */
gboolean thr_live_crowd_pose(const ThrLiveCrowd *live, guint actor, ThrTransform *root,
                             ThrTransform *joints);
