/* The clip frames that are blended into the pose at a given time, and their weights. */
#pragma once

#include "motion/match/performance.h"

/* Two frames and a neutral pose for each of two clip instances, of two performances. */
#define THR_BLEND_SOURCES 12

typedef struct {
    const ThrTransform *poses[THR_BLEND_SOURCES];
    const ThrHips *hips[THR_BLEND_SOURCES];
    float weights[THR_BLEND_SOURCES]; /* they sum to 1 */
    int count;
    float ik_weight;
} ThrBlend;

/* The clip instance that last started, or the first. */
const ThrClipInstance *thr_instance_at(const ThrPerformance *performance, float time);

static inline float thr_instance_takes_over(const ThrClipInstance *instance)
{
    return instance->start + instance->fade / 2;
}

/* The one with the greatest share in the pose. */
const ThrClipInstance *thr_instance_leading(const ThrPerformance *performance, float time);

/* From seconds of play to a time in the source clip, than which a runtime clip may be longer: it
 * ping-pongs, or is extrapolated. */
float thr_source_seconds(const ThrRuntimeClip *runtime, float played);

void thr_blend_at(const ThrPerformance *performance, float time, ThrBlend *blend);

/* Blends in another performance of the same character, with weight `share`. */
void thr_blend_towards(const ThrPerformance *performance, float time, float share, ThrBlend *blend);
