/* The clips that a .crowd holds of one character: its own, and then the shared clips with layers
 * that its agents play, in the order in which they were first asked for. */
#pragma once

#include "motion/pose/shared.h"

#include <cJSON.h>

#define THR_CROWD_AT_REST (-2) /* in place of a clip's number */

typedef struct {
    const ThrCharacter *character;
    GArray *layered;     /* of ThrSharedClip */
    GHashTable *numbers; /* of those, by key */
    GArray *plays;       /* a guint64 for each clip: the agent-frames that show it */
    gboolean has_gaze;   /* some agent turns its head */
} ThrCrowdClips;

ThrCrowdClips *thr_crowd_clips_new(const ThrCharacter *character);
void thr_crowd_clips_free(ThrCrowdClips *clips);

/* Counts so many frames of a clip, which is added if it is new. Returns its number. */
int thr_crowd_clips_play(ThrCrowdClips *clips, ThrSharedClip clip, guint frames);

/* The list `clips` of docs/crowd.md. */
cJSON *thr_crowd_clips_describe(const ThrCrowdClips *clips);
