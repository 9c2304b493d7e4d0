/* The steps of a clip. Each is one foot's move from lying flat to lying flat again, kept apart
 * from where it went, so that it can be made between any two footprints without slipping. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/match/limb.h"

#define THR_CURVE_SPANS 32

/* The share of a walker's step for which the foot is in the air. */
#define THR_MIN_SWING_SHARE 0.82f

/* A value at even shares of some time. */
typedef struct {
    float values[THR_CURVE_SPANS + 1];
} ThrCurve;

typedef struct {
    int side;
    gboolean flies; /* it lands from the air, as in a run */
    /* In seconds of the clip. The step lasts from `start`, when the other foot landed, to `land`.
     */
    float start, land;
    /* The seconds for which the heel rises, the foot is in the air, and the sole comes down. */
    float push_seconds, swing_seconds, settle_seconds;
    float slap_share;             /* of the settling, until the sole is all but down */
    ThrCurve push, swing, settle; /* the foot's pitch over each of those */
    ThrCurve progress;            /* in the air: from 0 at one footprint to 1 at the next */
    ThrCurve clearance;           /* in the air: metres above where rolling would have it */
    float flat_pitch;    /* that the clip has when flattest, and that the curves leave out */
    float length;        /* between its footprints */
    float behind, ahead; /* how far from the root the footprints are at lift and landing */
    ThrSpot print;       /* the new footprint, seen from the root at mid-stance */
    ThrSpot move;        /* of the root over the step, as seen from half-way */
} ThrStep;

/* The clip's whole steps as ThrSteps, in the order in which they land. */
GArray *thr_steps_find(const ThrClip *clip, const ThrSkeleton *skeleton, const ThrLimb limbs[2]);

/* Changes a clearance so that the ankle's height, which has a corner where the foot goes from heel
 * up to toes up, is smooth. */
void thr_step_smooth_ankle(const ThrLimb *limb, const ThrCurve *pitches, ThrCurve *clearance,
                           int passes);

static inline float thr_curve_at(const ThrCurve *curve, float share)
{
    float place = glm_clamp_zo(share) * THR_CURVE_SPANS;
    int index = MIN((int)place, THR_CURVE_SPANS - 1);
    return glm_lerp(curve->values[index], curve->values[index + 1], place - index);
}

/* The gentlest way from rest at 0 to rest at 1. */
static inline float thr_step_progress(float share)
{
    return thr_ease(share) + thr_bump(share) * (share - 0.5f) / 8;
}

/* How long after landing the body is over a foot that stays down for `stance` seconds. */
static inline float thr_step_mid_stance(float stance)
{
    return MIN(stance / 2, 0.45f);
}

/* The share of the foot's pitch that the toes take back, at that share of the swing. */
static inline float thr_step_toe_bend(float share)
{
    return 1 - thr_ease(share / 0.45f);
}
