/* The measures of one humanoid body to which the built-in props are made. Metres, in the
 * character's space at rest. */
#pragma once

#include "motion/rig/model.h"

#define THR_STRAP_POINTS 11

/* The half ellipsoid that holds the top of the head. */
typedef struct {
    vec3s middle; /* of its base, which lies over the brow */
    vec3s radii;
} ThrSkull;

typedef struct {
    vec3s middle; /* of the back's surface, where a pack lies against it */
    float width;  /* between the shoulder joints */
    float height; /* from the waist to the shoulders */
    /* On the skin: from the shoulder blade, over the left shoulder and down the chest. */
    vec3s strap[THR_STRAP_POINTS];
    vec3s flank; /* under the left arm */
} ThrBack;

/* Needs a head joint. */
ThrSkull thr_fit_skull(const ThrModel *model, const ThrMesh *body);
ThrBack thr_fit_back(const ThrModel *model, const ThrMesh *body);
