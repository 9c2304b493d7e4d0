/* Extracts a clip's steps. A step is one foot's motion from flat to flat, stored without its
 * placement, so that it can be played between any two footprints without sliding. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/match/limb.h"

#define THR_CURVE_SPANS 32

/* The share of a walker's step for which the foot is in the air. */
#define THR_MIN_SWING_SHARE 0.82f

/* A curve sampled evenly over [0, 1]. */
typedef struct {
    float values[THR_CURVE_SPANS + 1];
} ThrStepCurve;

typedef struct {
    int side;
    gboolean flies; /* it lands from the air, as in a run */
    /* Clip seconds: from the other foot's landing to this one's. */
    float start, land;
    /* The seconds for which the heel rises, the foot is in the air, and the sole comes down. */
    float push_seconds, swing_seconds, settle_seconds;
    float slap_share;                 /* of the settling, until the sole is all but down */
    ThrStepCurve push, swing, settle; /* the foot's pitch over each of those */
    ThrStepCurve progress;            /* in the air: from 0 at one footprint to 1 at the next */
    ThrStepCurve clearance;           /* in the air: metres above where rolling would have it */
    float flat_pitch;    /* that the clip has when flattest, and that the curves leave out */
    float length;        /* between its footprints */
    float behind, ahead; /* how far from the root the footprints are at lift and landing */
    ThrSpot print;       /* the new footprint, seen from the root at mid-stance */
    ThrSpot move;        /* of the root over the step, as seen from half-way */
} ThrClipStep;

/* The clip's whole steps as ThrSteps, in the order in which they land. */
GArray *thr_steps_find(const ThrClip *clip, const ThrSkeleton *skeleton,
                       const ThrLimbMetrics limbs[2]);

/* Changes a clearance so that the ankle's height, which has a corner where the foot goes from heel
 * up to toes up, is smooth. */
void thr_step_smooth_ankle(const ThrLimbMetrics *limb, const ThrStepCurve *pitches,
                           ThrStepCurve *clearance, int passes);

static inline float thr_curve_at(const ThrStepCurve *curve, float share)
{
    float place = glm_clamp_zo(share) * THR_CURVE_SPANS;
    int index = MIN((int)place, THR_CURVE_SPANS - 1);
    return glm_lerp(curve->values[index], curve->values[index + 1], place - index);
}

/* The default swing progress: from rest at 0 to rest at 1, with a low peak acceleration. */
static inline float thr_step_progress(float share)
{
    return thr_ease(share) + thr_bump(share) * (share - 0.5f) / 8;
}

/* How long after landing the body is over a foot that stays down for `stance` seconds. */
static inline float thr_step_mid_stance(float stance)
{
    return MIN(stance / 2, 0.45f);
}

/* The share of the foot's pitch that the toe joint cancels, at that share of the swing. */
static inline float thr_step_toe_bend(float share)
{
    return 1 - thr_ease(share / 0.45f);
}
