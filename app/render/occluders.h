/* What of a set can be in the way of a camera: its still, opaque triangles, in a bounding volume
 * hierarchy. */
#pragma once

#include "motion/rig/model.h"

typedef struct ThrOccluders ThrOccluders;

/* `set` may be NULL, and is not kept. */
ThrOccluders *thr_occluders_new(const ThrModel *set);
void thr_occluders_free(ThrOccluders *occluders);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrOccluders, thr_occluders_free)

/* The share of the way from one point to the other that is clear: 1 if nothing is between them. */
float thr_occluders_cast(const ThrOccluders *occluders, vec3s from, vec3s to);
