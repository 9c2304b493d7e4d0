/* Turns tracks into performances: chooses each agent's clips and plans its footprints. */
#pragma once

#include "kernels/host/device.h"
#include "motion/cast/cast.h"

/* One agent's clips, phases and footprints over the shot. It is immutable, and may outlive the
 * matcher and the tracks. */
typedef struct ThrPerformance ThrPerformance;

void thr_performance_free(ThrPerformance *performance);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrPerformance, thr_performance_free)

typedef struct ThrMatcher ThrMatcher;

ThrMatcher *thr_matcher_new(ThrScene *scene, ThrCast *cast, ThrDevice *device, GError **error);
void thr_matcher_free(ThrMatcher *matcher);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrMatcher, thr_matcher_free)

/* How many agents of these tracks are best matched in one run: whole blocks, and the fewer the
 * longer the shot, so that memory stays bounded. */
guint thr_matcher_batch_size(ThrTracks *tracks);

/* Fills `count` performances from agent `first` on; NULL for one that never appears. Each depends
 * on the tracks alone, not on those matched with it. */
gboolean thr_matcher_run(ThrMatcher *matcher, ThrTracks *tracks, guint first, guint count,
                         ThrPerformance **performances, GError **error);
