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

void thr_blend_at(const ThrPerformance *performance, float time, ThrBlend *blend);

/* Blends in another performance of the same character, with weight `share`. */
void thr_blend_towards(const ThrPerformance *performance, float time, float share, ThrBlend *blend);
