/* The gestures of a performance: those that its track asks for, and its talk with companions. */
#pragma once

#include "motion/match/attention.h"
#include "motion/match/past.h"

/* One playing of a clip on the upper body. It fades in from its start, and out from its end. */
struct ThrGestureInstance {
    const ThrRuntimeClip *runtime;
    float start, end;
    float fade;      /* seconds */
    float clip_time; /* at the start */
    float clip_rate;
    gboolean is_seated;
};

/* `spells` are ThrLayerSpells. */
void thr_gestures_plan(ThrPerformance *performance, const GArray *spells,
                       const ThrAttention *attention, const ThrPast *past);

typedef struct {
    const ThrRuntimeClip *runtime;
    float seconds; /* within the runtime clip */
    float weight;  /* above 0 */
    gboolean is_seated;
} ThrGesturePlay;

#define THR_GESTURES_AT_ONCE 3

/* What plays at a time of the performance, each to be laid over those before it. Returns how many
 * there are: more than one only while one takes over from another. */
guint thr_gestures_at(const ThrPerformance *performance, float time,
                      ThrGesturePlay plays[THR_GESTURES_AT_ONCE]);

/* The one with the greatest share in the pose, with that of them all as its weight. Its `runtime`
 * is NULL if there is none. */
ThrGesturePlay thr_gesture_at(const ThrPerformance *performance, float time);
