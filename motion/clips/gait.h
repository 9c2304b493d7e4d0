/* What a humanoid does at each frame of a capture. Lengths (m) and speeds (m/s) are scaled
 * to an adult. */
#pragma once

#include "motion/clips/capture.h"
#include "motion/clips/clip.h"
#include "motion/clips/hint.h"

/* Thresholds of ThrGaitFrame.height, tuned by trial. */
#define THR_WALKS_ABOVE 0.9f
#define THR_SQUATS_BELOW 0.72f
#define THR_CRAWLS_BELOW 0.36f

typedef struct {
    vec3s waist;
    float yaw;       /* where it means to face (see facing.h), not wrapped */
    float speed;     /* of the waist over the ground, without the surge of each step */
    float height;    /* of the waist: 1 on straight legs */
    float upright;   /* 1 for an upright trunk, 0 for a level one */
    float head_tilt; /* radians from upright */
    vec2s ankles[2]; /* how far each is to the left of the waist, and in front of it */
    float lift[2];   /* of each sole above the floor */
    gboolean planted[2];
    /* A foot is high in front of the hips, as it is over an obstacle and never in a run. It is
     * FALSE in a march, where every step is high. */
    gboolean steps_high;
} ThrGaitFrame;

typedef struct {
    const ThrCapture *capture;
    ThrGaitFrame *frames;
} ThrGait;

/* Also puts the capture's floor at y = 0, and sets it moving if it was made in place. */
ThrGait thr_gait_analyse(ThrCapture *capture, ThrHint hint);
void thr_gait_clear(ThrGait *gait);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrGait, thr_gait_clear)

static inline gboolean thr_gait_lands(const ThrGait *gait, guint frame, int side)
{
    return frame > 0 && gait->frames[frame].planted[side] && !gait->frames[frame - 1].planted[side];
}

/* Frames of a capture, both ends included. */
typedef struct {
    guint first, last;
} ThrFrameRange;

typedef enum {
    THR_ROOT_STILL,    /* a loop on the spot */
    THR_ROOT_STRAIGHT, /* a loop at a steady speed */
    THR_ROOT_ARC,      /* likewise, turning steadily */
    THR_ROOT_HELD,     /* no loop: the root stays beneath the hips of the first frame */
    THR_ROOT_FREE,     /* no loop: the root follows the hips */
} ThrRootKind;

/* A frame range as a clip on the capture's skeleton, with an empty name. */
ThrClip *thr_gait_extract(const ThrGait *gait, ThrFrameRange range, ThrRootKind root,
                          const char *state);
