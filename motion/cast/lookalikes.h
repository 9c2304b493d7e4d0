/* Keeps mannequins who have the same body and top from being seen together. */
#pragma once

#include "motion/cast/body-choice.h"

/* No two among anyone and its nearest so many are to look alike. */
#define THR_NEIGHBOURS 12

typedef struct {
    const ThrBodyChoice *bodies; /* NULL for one who is no mannequin */
    vec4s top;                   /* its colour */
} ThrLookalike;

/* Looks at the first frame, and at as many others as are quickly searched. Of two look-alikes who
 * meet there, the later gets another body if one is free. Nobody else changes. `looks` and `actors`
 * have one for each agent of the tracks. Fails only on damaged tracks. */
gboolean thr_lookalikes_part(ThrTracks *tracks, const ThrLookalike *looks, ThrActor *actors,
                             GError **error);
