/* Which frames of which reels make up the body at a moment, and in what shares. */
#pragma once

#include "motion/match/performance.h"

/* Two frames and a neutral pose for each of two beats, of two performances. */
#define THR_BLEND_SOURCES 12

typedef struct {
    const ThrTransform *poses[THR_BLEND_SOURCES];
    const ThrHips *hips[THR_BLEND_SOURCES];
    float weights[THR_BLEND_SOURCES]; /* they sum to 1 */
    int count;
    float grip;
} ThrBlend;

/* The beat that last started, or the first. */
const ThrBeat *thr_beat_at(const ThrPerformance *performance, float time);

void thr_blend_at(const ThrPerformance *performance, float time, ThrBlend *blend);

/* Gives that share of a blend to another performance of the same character. */
void thr_blend_towards(const ThrPerformance *performance, float time, float share, ThrBlend *blend);
