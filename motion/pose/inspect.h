/* What a performance plays, and how well its feet hold. Times are seconds of the shot. */
#pragma once

#include "motion/match/matcher.h"

typedef struct {
    const ThrClip *clip; /* lives as long as the performance; its state says what is being done */
    int index;           /* in the character's clips; -1 for one without any, at rest */
    float seconds;       /* within the clip */
    double until;        /* when another clip takes over, or the agent leaves */
} ThrClipPlay;

/* The clip with the greatest share in the pose at that time, or at the nearest when absent. */
ThrClipPlay thr_performance_clip(const ThrPerformance *performance, double seconds);

/* The clip that is laid over that one, on the upper body, or NULL. */
const ThrClip *thr_performance_gesture(const ThrPerformance *performance, double seconds);

typedef struct {
    guint samples; /* a planted foot from one frame to the next; none without footprints */
    double sum;    /* of their speeds, in metres a second */
    float worst;
    guint worst_frame;
} ThrFootSlide;

/* A sole at one frame. */
typedef struct {
    gconstpointer print; /* the footprint that it is on; NULL in the air */
    vec3s heel, pivot;
} ThrSole;

/* Measures how fast the part of each planted sole that bears on the ground moves. Times without
 * footprints, such as a crawl, are left out. It starts zeroed. */
typedef struct {
    ThrFootSlide slide;
    ThrSole soles[THR_MAX_LEGS];
} ThrSlideMeter;

/* Takes the pose of the next frame at which the agent is present. */
void thr_slide_meter_add(ThrSlideMeter *meter, const ThrPerformance *performance, double fps,
                         guint frame, ThrTransform root, const ThrTransform *joints);

/* Poses frames `first` to `last` of a shot, and measures them so. */
ThrFootSlide thr_performance_slide(const ThrPerformance *performance, double fps, guint first,
                                   guint last);
