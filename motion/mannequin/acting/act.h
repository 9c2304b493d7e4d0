/* An act: a clip as an animator would block it. The trunk and the feet have curves, and the hands
 * go from pose to pose. Lengths are in metres, angles in degrees and times in seconds. */
#pragma once

#include "motion/clips/clip.h"
#include "motion/mannequin/moves/keyframes.h"
#include "motion/rig/fingers.h"

/* Each is added to the act's posture. Angles are as in ThrAttitude, and +x is to the left. */
typedef enum {
    THR_ACT_NONE,
    THR_ACT_HIPS_X,
    THR_ACT_HIPS_Y,
    THR_ACT_HIPS_Z,
    THR_ACT_PELVIS_YAW,
    THR_ACT_PELVIS_PITCH,
    THR_ACT_PELVIS_ROLL,
    THR_ACT_CHEST_YAW,
    THR_ACT_CHEST_PITCH,
    THR_ACT_CHEST_ROLL,
    THR_ACT_LOOK, /* the head's yaw, which the chest follows, later and less far */
    THR_ACT_NOD,
    THR_ACT_TILT,
    THR_ACT_SHRUG,
    THR_ACT_LEAN,         /* the whole trunk, from the hips */
    THR_ACT_WEIGHT,       /* on the left foot at 1, and on the right at -1 */
    THR_ACT_TUMBLE_PITCH, /* all of the body about the hips, but for the places of the feet */
    THR_ACT_TUMBLE_ROLL,
    THR_ACT_LEFT_X, /* a foot */
    THR_ACT_LEFT_Y,
    THR_ACT_LEFT_Z,
    THR_ACT_LEFT_YAW,
    THR_ACT_LEFT_PITCH,
    THR_ACT_RIGHT_X,
    THR_ACT_RIGHT_Y,
    THR_ACT_RIGHT_Z,
    THR_ACT_RIGHT_YAW,
    THR_ACT_RIGHT_PITCH,
    THR_ACT_CHANNELS,
} ThrActChannel;

/* It never overshoots its keys. In a loop it goes on from the last to the first. */
typedef struct {
    ThrActChannel channel;
    ThrKeyList keys; /* of a time and a value */
    float beats;     /* if above 0, its times are in the act's beats, and repeat after so many */
} ThrActCurve;

/* Times and values in turn. */
#define THR_KEYS(...) \
    { \
        (const float[]){__VA_ARGS__}, sizeof((float[]){__VA_ARGS__}) / (2 * sizeof(float)), 2 \
    }
/* The rest of a curve that is at `a` on the beat `first`, and at `b` half of `beats` later. */
#define THR_SWING(beats, first, a, b) THR_KEYS(first, a, (first) + (beats) / 2.0f, b), beats

/* What a hand's place moves with. */
typedef enum {
    THR_WITH_CHEST,
    THR_WITH_HEAD,
    THR_WITH_THIGH,     /* of its own side */
    THR_WITH_SHOULDERS, /* but upright, as a hanging arm is */
    THR_WITH_GROUND,
} ThrHandAnchor;

/* A left hand, on the body as it stands at rest. The right hand does the mirror image. */
typedef struct {
    ThrHandAnchor anchor;
    vec3s at, facing; /* the middle of the palm, and its normal */
    ThrCurl curl;
    float flare, tilt; /* as in ThrReach */
} ThrHandPose;

typedef struct {
    float time;
    const ThrHandPose *pose;
    const ThrHandPose *stroke; /* where it goes between beats, or NULL */
} ThrHandPoseKey;

typedef enum {
    THR_ACT_STANDS, /* the hips are as high as the legs allow */
    THR_ACT_SITS,   /* on a seat of 0.45 m, with the hip joints over the root */
    THR_ACT_FALLS,  /* as THR_ACT_STANDS at first, but the legs bear nothing */
} ThrActPosture;

typedef struct ThrAct {
    const char *name, *state;
    float seconds;
    ThrActPosture posture;
    int beats;                          /* in the whole act; may be 0 */
    float offbeat;                      /* beats by which the left hand is behind the right */
    gboolean once;                      /* it is no loop */
    gboolean travels;                   /* the root stays beneath the hips */
    const struct ThrAct *sequel_to;     /* it goes on from the last pose of that act */
    ThrActCurve curves[20];             /* those of one channel add up */
    ThrHandPoseKey left[14], right[14]; /* an arm without keys hangs */
} ThrAct;

extern const ThrHandPose thr_hand_hanging, thr_hand_on_thigh;

ThrClip *thr_act_clip(const ThrAct *act, const ThrSkeleton *skeleton);

/* Each list ends with an act that has no name. */
extern const ThrAct thr_seated_acts[], thr_conversation_acts[], thr_phone_acts[],
    thr_spectator_acts[], thr_signal_acts[], thr_dance_acts[], thr_fall_acts[];
