/* A runtime clip: a clip laid out for fast blending. Its quaternions lie in the hemisphere of one
 * reference pose, so a blend is a weighted sum. It can play past its end while it fades out. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/match/limb.h"
#include "motion/match/states.h"

/* How a clip sits, in the space of its root at its seated end. See seat-fit.h. */
typedef struct {
    gboolean sits; /* it is on a seat, sits down or rises; if not, the rest means nothing */
    vec3s waist;
    ThrSpot feet[2];
    float standing; /* the waist's height when it is off the seat */
    float moves[2]; /* the seconds between which it goes down or up, if it does */
} ThrSeatedClip;

typedef struct ThrRuntimeClip {
    const ThrClip *clip;
    int index; /* in its character's clips, or -1 */
    guint state;
    ThrStateTraits traits;
    guint32 family; /* clips whose names end in the same word are of one style */
    gboolean loops; /* a clip that stays in place and is no loop plays forwards and back */
    float speed;    /* 0 when it stays in place */
    guint frame_count;
    ThrTransform *poses;
    ThrHips *hips;                           /* for each frame */
    const struct ThrRuntimeClip *style_walk; /* the loop that leads its style, or NULL */
    /* Of such a loop: the pose to which smaller and smaller steps in that style tend. */
    ThrTransform *neutral;
    ThrHips neutral_hips;
    ThrSeatedClip seat;
} ThrRuntimeClip;

/* `clip` must outlive the runtime clip. */
void thr_runtime_clip_init(ThrRuntimeClip *runtime, const ThrClip *clip, ThrStates *states,
                           const ThrSkeleton *skeleton, const ThrTransform *reference);
void thr_runtime_clip_clear(ThrRuntimeClip *runtime);

/* Free it with g_free(). */
ThrTransform *thr_runtime_clip_mean_pose(const ThrRuntimeClip *runtime);

/* The sharpest acceleration about the hips of any joint of a humanoid's upper body, in m/s2, over
 * those seconds of play. */
float thr_runtime_clip_sharpness(const ThrRuntimeClip *runtime, const ThrSkeleton *skeleton,
                                 float from, float to);

/* The time at which its clip has covered so many metres, or else its end. */
float thr_runtime_clip_time_for(const ThrRuntimeClip *runtime, float metres);

/* Where a clip's root is at any frame: a loop goes round again, and any other goes straight on. */
ThrSpot thr_clip_root(const ThrClip *clip, float frame);

/* Wraps or clamps `seconds` of play to a time within the runtime clip. */
static inline float thr_runtime_clip_time(const ThrRuntimeClip *runtime, float seconds)
{
    float length = (float)(runtime->frame_count - 1) / runtime->clip->rate;
    return glm_clamp(runtime->loops ? seconds - length * floorf(seconds / length) : seconds, 0,
                     length);
}
