/* When and where a creature's feet bear on the ground in a looping clip. */
#pragma once

#include "motion/clips/clip.h"

typedef struct {
    float lift, land; /* phases of a stride; it lands less than 1 after it lifts */
    vec3s home;       /* the sole half-way through its stance, in the root's space */
    float sweep;      /* metres that it moves back in its stance */
    float height;     /* to which it is lifted */
} ThrFootfall;

typedef struct {
    guint strides; /* in the loop; 0 if the feet do not step */
    float stride;  /* metres that the feet cover in one */
    ThrFootfall feet[THR_MAX_LEGS];
} ThrFootfalls;

/* The clip goes ahead along +z. */
ThrFootfalls thr_footfalls_find(const ThrClip *clip, const ThrSkeleton *skeleton);
