/* A clip: motion on one skeleton, cut, cleaned and ready to be matched. Its travel is
 * apart from its poses, which are given in the space of a root that glides over level ground
 * beneath the hips. The sway and twist of each step belong to the poses, not to the root. */
#pragma once

#include "motion/rig/skeleton.h"

typedef struct {
    vec2s travel; /* the root's x and z; frame 0 is at the origin */
    float yaw;    /* the root's turn about +y, not wrapped; 0 at frame 0; positive is left */
    /* Strides since the start, never falling: the left foot lands at each whole number and the
     * right half-way between. 0 throughout in a clip without steps. */
    float phase;
    gboolean planted[2]; /* some part of that foot bears on the ground */
} ThrClipFrame;

typedef struct {
    char *name;
    /* "idle", "walk_forward", "walk_left", "walk_right", "run_forward", "run_left", "run_right",
     * "start", "end", "crawl", "squat", "stride_over", or a state of the scene's own. */
    char *state;
    /* A loop's last pose repeats its first, and its phase runs from 0 to a whole number. */
    gboolean loops;
    gboolean borrowed; /* a built-in clip that stands in for a state that a character lacks */
    float rate;        /* frames a second */
    guint frame_count;
    guint joint_count;
    ThrClipFrame *frames;
    ThrTransform *poses; /* frame by frame, each joint in its parent's space */
} ThrClip;

/* With frames and poses allocated and zeroed. `frame_count` is at least 2. */
ThrClip *thr_clip_new(const char *name, const char *state, float rate, guint frame_count,
                      guint joint_count);
void thr_clip_free(ThrClip *clip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrClip, thr_clip_free)

/* An empty array that owns ThrClips. */
GPtrArray *thr_clips_new(void);

static inline ThrTransform *thr_clip_pose(const ThrClip *clip, guint frame)
{
    return clip->poses + (gsize)frame * clip->joint_count;
}

static inline float thr_clip_seconds(const ThrClip *clip)
{
    return (float)(clip->frame_count - 1) / clip->rate;
}

/* The root's mean speed along its trajectory, in metres a second. */
float thr_clip_speed(const ThrClip *clip);

/* Multiplies every length, and leaves the timing as it is. */
void thr_clip_scale(ThrClip *clip, float factor);
