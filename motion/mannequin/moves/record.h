/* Records the puppet's motion as a clip. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/puppet.h"

typedef struct {
    const char *name, *state;
    gboolean loops;
    float seconds;
    /* The puppet and its root at a time, which may lie a little outside the clip. */
    ThrPuppet (*play)(const void *data, float time, ThrClipFrame *frame);
    const void *data;
} ThrRecording;

/* The hips sink smoothly wherever a foot would be out of reach. */
ThrClip *thr_record(const ThrSkeleton *skeleton, const ThrRecording *recording);
