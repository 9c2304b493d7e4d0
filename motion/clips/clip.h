/* A clip: motion on one skeleton, cut, cleaned and ready to be matched. Its travel is
 * apart from its poses, which are given in the space of a root that glides over level ground
 * beneath the hips. The sway and twist of each step belong to the poses, not to the root. */
#pragma once

#include "motion/rig/skeleton.h"
#include "sim/scene/characters.h"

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
    /* One of data/states/states.json, an action such as "crawl", or one of the scene's own. */
    char *state;
    /* A loop's last pose repeats its first, and its phase runs from 0 to a whole number. */
    gboolean loops;
    gboolean borrowed; /* a built-in clip that stands in for a state that a character lacks */
    /* A low or unsteady walk, or a restless idle: it is kept only for want of a plain one. */
    gboolean makeshift;
    ThrClipLayer layer; /* of an action, as the artist gave it */
    guint style; /* from 1, of its character's styles: an agent keeps to one. 0 suits them all */
    float rate;  /* frames a second */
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

ThrClip *thr_clip_copy(const ThrClip *clip);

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

/* Where it goes, in radians to the left of where its root faces at first. */
float thr_clip_direction(const ThrClip *clip);

/* A loop in one of the character's own styles, whose timing is the artist's and is kept. */
static inline gboolean thr_clip_is_own_cycle(const ThrClip *clip)
{
    return clip->loops && clip->style > 0 && !clip->borrowed;
}

/* How many times longer than the mean step the step of that foot lasts, in such a loop that
 * limps. It is 1 in any other clip. */
float thr_clip_limp(const ThrClip *clip, int side);

/* Multiplies every length, and leaves the timing as it is. */
void thr_clip_scale(ThrClip *clip, float factor);
