/* Motion that no gait describes, keyed as an animator would key it. Keys are on the ground, with
 * travel along +z. Curves never overshoot their keys, so what has two equal keys stays put. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/gait.h"

/* Laid over the posture of a walk. Angles are in degrees, forwards. */
typedef struct {
    float time;
    float z;     /* of the hips and the root */
    float phase; /* of the walk's sway and swing */
    float drop;
    float pelvis, chest, head;
    float swing, spread; /* of both arms */
} ThrBodyKey;

typedef struct {
    float time;
    float z; /* of the ankle, were the foot flat */
    float lift;
    float pitch;
} ThrFootKey;

typedef struct {
    float time;
    float z, lift;
    float ik_weight; /* as in ThrHandControl */
} ThrHandKey;

/* An array of one kind of key, in order of time. */
typedef struct {
    const float *keys;
    int count;
    int width; /* floats in a key */
} ThrKeyList;

#define THR_KEY_LIST(array) \
    { \
        (const float *)(array), G_N_ELEMENTS(array), sizeof(array)[0] / sizeof(float) \
    }

/* A curve's slope at a key, from its mean rates before and after. Their harmonic mean keeps the
 * curve monotone (Fritsch and Butland). */
static inline float thr_key_slope(float before, float after)
{
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

typedef struct {
    float walk; /* the speed of the walk that it begins and ends in */
    ThrKeyList body, feet[2];
    ThrKeyList hands[2]; /* may have no keys */
    float phase;         /* added to the keys': 0.5 when the right foot leads */
} ThrKeyframes;

/* The part between two of the body's keys, named after its state. */
ThrClip *thr_keyframes_clip(const ThrSkeleton *skeleton, const ThrKeyframes *keyframes,
                            const char *state, float from, float to, gboolean loops);
