/* A capture: an unbroken run of good frames from a take, evenly sampled, as global poses in a
 * world with y up. It is what clips are cut from. */
#pragma once

#include "motion/rig/rig.h"

typedef struct {
    const ThrSkeleton *skeleton; /* borrowed from the rig */
    ThrTransform *rest;          /* global */
    float size;                  /* of a humanoid, against an adult's */
    float rate;                  /* frames a second */
    guint frame_count;
    ThrTransform *poses;
    /* The take's own frames. One that was made to loop is repeated before and after them. */
    guint first, last;
    gboolean is_cyclic;
} ThrCapture;

/* The captures of a take, in an array that owns them. There are none if it is only a pose. */
GPtrArray *thr_captures_from_take(const ThrRig *rig, const ThrAsset *asset,
                                  const ThrAssetTake *take);

static inline ThrTransform *thr_capture_pose(const ThrCapture *capture, guint frame)
{
    return capture->poses + (gsize)frame * capture->skeleton->joint_count;
}

static inline guint thr_capture_frames(const ThrCapture *capture, float seconds)
{
    return (guint)lroundf(seconds * capture->rate);
}

/* How far a humanoid's limbs are from where they were in another frame, wherever it stands and
 * faces: the root mean square in metres, for an adult. */
float thr_capture_difference(const ThrCapture *capture, guint a, guint b);

/* Shifts every frame, and carries the body along at `velocity`. */
void thr_capture_move(ThrCapture *capture, vec3s shift, vec3s velocity);
