/* The joint map of retargeting: which source joints drive each target joint. */
#pragma once

#include "motion/clips/retarget.h"

/* A joint turns away from `reference` as its sources turn away from their rest pose. One without
 * sources keeps `reference` in its parent's space. */
typedef struct {
    int sources[2]; /* the first is -1 if there are none */
    float share;    /* of the second */
    versors reference;
} ThrJointLink;

typedef struct {
    const ThrSkeleton *from, *to;
    ThrTransform *from_rest, *to_rest; /* global */
    gboolean mirrors;
    ThrJointLink *links; /* for each joint of `to` */
} ThrJointMap;

ThrJointMap thr_joint_map_new(const ThrSkeleton *from, const ThrSkeleton *to,
                              ThrRetargetFlags flags);
void thr_joint_map_clear(ThrJointMap *map);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrJointMap, thr_joint_map_clear)

/* From a global pose to a global pose, with the hips where they are at rest. */
void thr_joint_map_apply(const ThrJointMap *map, const ThrTransform *from, ThrTransform *to);

/* A point or a direction of the source, as the target is to have it. */
static inline vec3s thr_joint_map_reflect(const ThrJointMap *map, vec3s vector)
{
    return (vec3s){{map->mirrors ? -vector.x : vector.x, vector.y, vector.z}};
}
