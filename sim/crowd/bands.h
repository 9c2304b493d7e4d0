/* The bands of height by which a crowd on stacked floors is sorted. */
#pragma once

#include "sim/world/world.h"

typedef struct {
    float base, height;   /* metres */
    guint count;          /* 0 where floors are not stacked */
    gboolean has_heights; /* FALSE on level ground without escalators */
} ThrBands;

/* Any bands give the same results. These are those in which agents look at the fewest others. */
ThrBands thr_bands_choose(const ThrWorld *world);
