/* A character's clips of actions, as they serve for gestures: on the joints from the spine up. */
#pragma once

#include "motion/match/database.h"

typedef enum {
    THR_GESTURE_LEFT_ARM = THR_LEFT,
    THR_GESTURE_RIGHT_ARM = THR_RIGHT,
    THR_GESTURE_HEAD,  /* the neck and all above it */
    THR_GESTURE_TRUNK, /* from the spine to the chest */
    THR_GESTURE_PARTS,
} ThrGesturePart;

typedef struct {
    int joint;
    ThrGesturePart part;
} ThrGestureJoint;

typedef struct {
    ThrClipLayer layer; /* never THR_LAYER_AUTO for an action */
    /* For each joint: the inverse of the rotation from which the trunk's motion is measured. NULL
     * for a clip that is no action. */
    versors *from_neutral;
    /* For each frame, from 0 to 1: how far the left arm and the right take part, and how near a
     * hand is to the head. An arm that only hangs is left to the base, to swing or to rest. */
    vec3s *uses;
    float reach; /* the furthest that a hand goes from hanging, in lengths of the arm */
} ThrGestureClip;

/* What the clips of one state have in common. */
typedef struct {
    ThrClipLayer layer;  /* THR_LAYER_AUTO if there are none, and a gesture if they differ */
    gboolean travels;    /* some cover ground */
    gboolean needs_seat; /* it is seated, but nobody sits down for it, as for the stadium wave */
    gboolean upright;    /* all stand, step or sit, so that a gesture or a gaze suits them */
    float seconds;       /* of the longest */
} ThrStateLayer;

struct ThrGestureClips {
    ThrGestureJoint *joints; /* none for a creature */
    guint joint_count;
    ThrGestureClip *clips; /* one for each runtime clip */
    guint clip_count;
    ThrStateLayer *states;
    versors folded[2]; /* of each forearm, with the elbow well bent */
    int talk, listen;  /* those states */
};

/* The database is complete but for this. */
ThrGestureClips *thr_gesture_clips_new(const ThrMotionDatabase *database);
void thr_gesture_clips_free(ThrGestureClips *gestures);

static inline const ThrGestureClip *thr_gesture_clip(const ThrMotionDatabase *database,
                                                     const ThrRuntimeClip *runtime)
{
    return &database->gestures->clips[runtime - database->clips];
}
