/* A reel: a clip laid out for quick blending. Its rotations all lie on the side of one reference
 * pose, so that a blend is a weighted sum, and it can be played past its end while it fades out. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/match/limb.h"
#include "motion/match/states.h"

typedef struct {
    const ThrClip *clip;
    int index; /* in its character's clips, or -1 */
    guint state;
    ThrStateTraits traits;
    guint32 family; /* clips whose names end in the same word are of one style */
    gboolean loops; /* a clip that stays in place and is no loop plays forwards and back */
    float speed;    /* 0 when it stays in place */
    guint frame_count;
    ThrTransform *poses;
    ThrHips *hips; /* for each frame */
} ThrReel;

/* `clip` must outlive the reel. */
void thr_reel_init(ThrReel *reel, const ThrClip *clip, ThrStates *states,
                   const ThrSkeleton *skeleton, const ThrTransform *reference);
void thr_reel_clear(ThrReel *reel);

/* Free it with g_free(). */
ThrTransform *thr_reel_mean_pose(const ThrReel *reel);

/* The sharpest acceleration about the hips of any joint of a humanoid's upper body, in m/s2, over
 * those seconds of play. */
float thr_reel_sharpness(const ThrReel *reel, const ThrSkeleton *skeleton, float from, float to);

/* The time at which its clip has covered so many metres, or else its end. */
float thr_reel_time_for(const ThrReel *reel, float metres);

/* Where a clip's root is at any frame: a loop goes round again, and any other goes straight on. */
ThrSpot thr_clip_root(const ThrClip *clip, float frame);

/* The time within the reel that `seconds` of play comes to. */
static inline float thr_reel_time(const ThrReel *reel, float seconds)
{
    float length = (float)(reel->frame_count - 1) / reel->clip->rate;
    return glm_clamp(reel->loops ? seconds - length * floorf(seconds / length) : seconds, 0,
                     length);
}
