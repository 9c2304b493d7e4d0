/* Foot and hand IK that puts a retargeted clip on the ground. */
#pragma once

#include "motion/clips/clip.h"

/* A clip being retargeted: its poses are global, and its ankles have yet to reach their goals. */
typedef struct {
    ThrClip *clip;
    const ThrSkeleton *skeleton;
    const ThrTransform *rest; /* global */
    vec3s *goals[2];          /* for each ankle at each frame */
    /* Feet from another rig are only roughly flat, and their toes are unreliable. */
    gboolean shapes_feet;
    gboolean stands_tall; /* see THR_RETARGET_STAND_TALL */
    float flatness;       /* the share of the feet's tilt that is taken out */
} ThrFootIk;

/* Puts planted soles on y = 0 and keeps the others above it, with the hips as high as the legs
 * had them. */
void thr_plant_feet(const ThrFootIk *ik);

/* Brings a wrist to `goal`, or as near as it reaches. */
void thr_place_hand(const ThrFootIk *ik, int side, ThrTransform *pose, vec3s goal);

/* Brings a wrist that should be near the ground to `level`, as in a crawl, and lets none sink in.
 */
void thr_plant_hand(const ThrFootIk *ik, int side, ThrTransform *pose, float level);
