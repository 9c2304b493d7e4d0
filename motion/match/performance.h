/* A performance's data, private to matching and posing. Times are those of its trajectory. */
#pragma once

#include "motion/match/database.h"
#include "motion/match/matcher.h"
#include "motion/match/ride.h"
#include "motion/match/room.h"

/* One playing of a clip segment, which lasts until the next instance has faded in. */
typedef struct {
    const ThrClipSegment *segment;
    float start;
    float fade;      /* seconds; over before the next clip instance starts */
    float clip_time; /* at the start */
    float clip_rate; /* seconds of the clip in a second */
    float amplitude; /* 1 is the clip as it is, and 0 its action's neutral pose */
    float ik_weight; /* 1 puts the feet on the footprints, and 0 leaves the legs to the clip */
} ThrClipInstance;

/* Where a foot lies flat, and the step that takes it there from its last footprint. */
typedef struct {
    const ThrClipStep *step;
    ThrSpot spot; /* as it lands */
    ThrSupport support;
    float push, lift, land, flat;         /* the heel rises, the foot lifts, lands and lies flat */
    float lift_amplitude, land_amplitude; /* the share of the step's roll and height */
    vec2s detour;  /* x and z: how far it swings out to pass the other foot */
    vec2s tilt;    /* the ground's: x and z of a quaternion whose w is 1 */
    float arch[2]; /* metres by which the swing is raised over stairs or a hurdle, early and late */
    float tiptoe;  /* radians of pitch that are added as it lands, going down stairs */
    float delay;   /* the share of the swing, at each end, in which the foot only rises or falls */
} ThrFootprint;

/* The trunk at a moment: see pelvis.h and posture.h. */
typedef struct {
    float time;
    float depth;
    vec3s posture; /* radians about the root's axes: x leans ahead, y looks left, z leans right */
} ThrPelvisKey;

/* How an agent's age shows in its gait, beyond what its size does. */
typedef struct {
    float stoop; /* radians */
    float tempo; /* of its steps, over that of an adult of its size */
    float swing; /* the share of the clips' motion above the legs that it keeps */
} ThrGaitManner;

typedef struct ThrCreaturePlan ThrCreaturePlan;
typedef struct ThrGazeKey ThrGazeKey;
typedef struct ThrGestureInstance ThrGestureInstance;
typedef struct ThrSeatSpell ThrSeatSpell;

struct ThrPerformance {
    ThrMotionDatabase *database;
    const ThrTerrain *terrain; /* NULL for level ground, and once it is planned */
    gboolean live; /* its track is a forecast, so a mark comes and goes without warning */
    float size;
    ThrGaitManner manner;
    guint32 key;
    ThrOutfit *outfit;        /* a copy, or NULL */
    double first, last;       /* in the shot; the trajectory's time is 0 at the first */
    ThrTrajectory trajectory; /* without the carry of its rides */
    ThrRides *rides;          /* or NULL */
    ThrClipInstance *instances;
    guint instance_count;
    /* For each foot; none without `has_footprints`. The first is stood on already. */
    ThrFootprint *prints[2];
    guint print_count[2];
    ThrPelvisKey *pelvis_keys;
    guint pelvis_key_count;
    ThrRoom *room; /* NULL if nothing is ever near */
    ThrSeatSpell *seats;
    guint seat_count;
    ThrGestureInstance *gestures; /* see gestures.h */
    guint gesture_count;
    ThrGazeKey *gaze_keys;     /* see gaze.h; NULL if it never turns its head */
    ThrCreaturePlan *creature; /* NULL unless the database has one */
};

/* The trajectory's time for a time of the shot, or the nearest at which the agent is present. */
static inline float thr_performance_time(const ThrPerformance *performance, double seconds)
{
    return (float)(CLAMP(seconds, performance->first, performance->last) - performance->first);
}

/* The instance's time in its runtime clip, before wrapping. */
static inline float thr_instance_time(const ThrClipInstance *instance, float time)
{
    return instance->clip_time + (time - instance->start) * instance->clip_rate;
}

static inline ThrSpot thr_root_at(const ThrPerformance *performance, float time)
{
    return thr_trajectory_at(&performance->trajectory, time);
}

static inline ThrSpot thr_footprint_spot(const ThrPerformance *performance,
                                         const ThrFootprint *print, float time)
{
    return thr_support_spot(performance->rides, &print->support, print->spot, time);
}

static inline ThrSpot thr_root_move(const ThrPerformance *performance, float from, float to)
{
    return thr_trajectory_move(&performance->trajectory, from, to);
}
