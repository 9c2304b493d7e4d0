/* Where a performance turns its head, as a curve of angles against its root. The curve holds the
 * agent's lag, its lapses and the limits of a neck, so that reading it costs next to nothing. */
#pragma once

#include "motion/match/attention.h"

#define THR_GAZE_RATE 6.0f      /* keys a second */
#define THR_GAZE_LEAD 2         /* keys before the performance's time 0 */
#define THR_GAZE_STEPS 16384.0f /* to 1, in a key */

typedef struct {
    float yaw, pitch; /* radians to the left and upward, already scaled by the weight */
    float weight;     /* 0 leaves the head to the clips */
} ThrGaze;

struct ThrGazeKey {
    gint16 yaw, pitch, weight;
};

/* Once the trajectory is final. `spells` are ThrLayerSpells. */
void thr_gaze_plan(ThrPerformance *performance, const GArray *spells,
                   const ThrAttention *attention);

/* At a time within the performance: a quadratic B-spline of its keys. */
static inline ThrGaze thr_gaze_at(const ThrPerformance *performance, float time)
{
    if (!performance->gaze_keys)
        return (ThrGaze){0};
    float place = time * THR_GAZE_RATE + THR_GAZE_LEAD + 0.5f;
    const ThrGazeKey *key = performance->gaze_keys + (int)place;
    float t = place - (float)(int)place;
    float before = (1 - t) * (1 - t) / (2 * THR_GAZE_STEPS);
    float after = t * t / (2 * THR_GAZE_STEPS);
    float middle = 1 / THR_GAZE_STEPS - before - after;
    return (ThrGaze){key[-1].yaw * before + key->yaw * middle + key[1].yaw * after,
                     key[-1].pitch * before + key->pitch * middle + key[1].pitch * after,
                     key[-1].weight * before + key->weight * middle + key[1].weight * after};
}
