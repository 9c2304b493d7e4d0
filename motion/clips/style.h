/* A style: how a humanoid carries its trunk, head and arms as it walks. It is read from one loop,
 * and can be laid over other clips of the same skeleton. */
#pragma once

#include "motion/clips/clip.h"

#define THR_STYLE_PROBES 3 /* the hands and the head */

typedef struct {
    const ThrSkeleton *skeleton;
    const ThrClip *walk; /* both are borrowed */
    ThrTransform *mean;  /* its mean pose */
    /* Metres for an adult: each probe's mean place about the waist, and its RMS swing. */
    vec3s places[THR_STYLE_PROBES];
    float swings[THR_STYLE_PROBES];
} ThrStyle;

/* Whether `clip` shows a style better than `best`, which may be NULL: it is a walking loop of the
 * character's own that goes ahead, and turns less. */
gboolean thr_style_is_better_walk(const ThrClip *clip, const ThrClip *best);

ThrStyle thr_style_read(const ThrClip *walk, const ThrSkeleton *skeleton);
void thr_style_clear(ThrStyle *style);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrStyle, thr_style_clear)

/* How far a hand or the head is carried or swung differently, in metres for an adult. */
float thr_style_distance(const ThrStyle *a, const ThrStyle *b);

/* The same for the places alone, to hold standing against walking. */
float thr_style_posture_distance(const ThrStyle *a, const ThrStyle *b);

/* Gives a clip the style's upper body, in step with its own feet. The clip keeps its legs, and
 * whatever its trunk leans more than that of `plain`, the style that it was made in. */
void thr_style_apply(const ThrStyle *style, const ThrStyle *plain, ThrClip *clip);
