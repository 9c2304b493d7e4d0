/* The mannequin's skin weights. They depend on place alone, so that layers of clothing move as
 * one and never cut through each other. */
#pragma once

#include "motion/rig/model.h"

typedef enum {
    THR_REGION_BODY, /* from the soles to the neck */
    THR_REGION_SKIRT,
    THR_REGION_ARM,
    THR_REGION_INDEX,
    THR_REGION_FINGERS,
    THR_REGION_HEAD,
    THR_REGION_HAIR,
} ThrRegion;

/* Sets the joints and weights of a vertex from its position. */
void thr_mannequin_weigh(ThrVertex *vertex, ThrRegion region);
