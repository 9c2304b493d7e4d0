/* Finds a creature's legs: the chains of joints, to either side of its middle, whose skin stands on
 * the ground in the bind pose. Names play no part. Only the files of this folder use it. */
#pragma once

#include "motion/rig/rig.h"

/* Sets `lowest` to the lowest point of each node's skin in the pose `bound`, with y up. A node
 * without skin gets INFINITY. */
void thr_skin_find_lowest(const ThrAsset *asset, const mat4s *bound, const gboolean *is_joint,
                          vec3s *lowest);

typedef struct {
    ThrSkeleton *tree;          /* a foot that hangs from a control is moved to its leg */
    const ThrTransform *global; /* the bind pose */
    vec3s up;                   /* in that pose */
    const gboolean *eligible;   /* which joints may be parts */
    const vec3s *lowest;        /* from thr_skin_find_lowest() */
} ThrCreatureQuery;

/* Sets the first and last joint of each leg of the tree's creature. True if it stands on four or
 * more, with its trunk lying between them. */
gboolean thr_creature_find_legs(const ThrCreatureQuery *query);

/* The turn and shift that put an upright creature over the origin, facing +z. `rig` samples the
 * asset's takes in the same space. */
ThrTransform thr_creature_placement(const ThrSkeleton *skeleton, const ThrRig *rig,
                                    const ThrAsset *asset);

/* Trims each leg of a standing model to the joints that swing and bend, and sets its sole. */
void thr_creature_measure_legs(ThrModel *model);

/* The height at which the soles stand in an asset's takes, which need not be where they were bound.
 * 0 where the takes do not show it. */
float thr_creature_take_floor(const ThrSkeleton *skeleton, const ThrRig *rig,
                              const ThrAsset *asset);
