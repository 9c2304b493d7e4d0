/* Which joint of one humanoid turns each joint of another. */
#pragma once

#include "motion/clips/retarget.h"

/* A joint turns away from `reference` as its sources turn away from their rest pose. One without
 * sources keeps `reference` in its parent's space. */
typedef struct {
    int sources[2]; /* the first is -1 if there are none */
    float share;    /* of the second */
    versors reference;
} ThrLink;

typedef struct {
    const ThrSkeleton *from, *to;
    ThrTransform *from_rest, *to_rest; /* placed */
    gboolean mirrors;
    ThrLink *links; /* for each joint of `to` */
} ThrLinks;

ThrLinks thr_links_new(const ThrSkeleton *from, const ThrSkeleton *to, ThrRetargetFlags flags);
void thr_links_clear(ThrLinks *links);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrLinks, thr_links_clear)

/* From a placed pose to a placed pose, with the hips where they are at rest. */
void thr_links_apply(const ThrLinks *links, const ThrTransform *from, ThrTransform *to);

/* A point or a direction of the source, as the target is to have it. */
static inline vec3s thr_links_reflect(const ThrLinks *links, vec3s vector)
{
    return (vec3s){{links->mirrors ? -vector.x : vector.x, vector.y, vector.z}};
}
