/* What a performance holds, for matching and posing alone. Times are those of its course. */
#pragma once

#include "motion/match/course.h"
#include "motion/match/matcher.h"
#include "motion/match/repertoire.h"

/* A piece as the body plays it, until the next beat has faded in. */
typedef struct {
    const ThrPiece *piece;
    float start;
    float fade;      /* seconds; over before the next beat starts */
    float clip_time; /* at the start */
    float clip_rate; /* seconds of the clip in a second */
    float vigour;    /* 1 is the clip as it is, and 0 its action's neutral pose */
    float grip;      /* 1 puts the feet on the footprints, and 0 leaves the legs to the clip */
} ThrBeat;

/* Where a foot lies flat, and the step that takes it there from its last footprint. */
typedef struct {
    const ThrStep *step;
    ThrSpot spot;
    float push, lift, land, flat;   /* the heel rises, the foot lifts, lands and lies flat */
    float lift_vigour, land_vigour; /* the share of the step's roll and height */
    vec2s detour;                   /* x and z: how far it swings out to pass the other foot */
    vec2s tilt;                     /* the ground's: x and z of a quaternion whose w is 1 */
    float arch[2]; /* metres by which the swing is raised over stairs or a hurdle, early and late */
    float tiptoe;  /* radians of pitch that are added as it lands, going down stairs */
    float delay;   /* the share of the swing, at each end, in which the foot only rises or falls */
} ThrFootprint;

/* The trunk at a moment: see pelvis.h and carriage.h. */
typedef struct {
    float time;
    float depth;
    vec3s carriage; /* radians about the root's axes: x leans ahead, y looks left, z leans right */
} ThrDip;

struct ThrPerformance {
    ThrRepertoire *repertoire;
    const ThrTerrain *terrain; /* NULL for level ground, and once it is planned */
    gboolean live; /* its track is a forecast, so a mark comes and goes without warning */
    float size;
    guint32 key;
    double first, last; /* in the shot; the course's time is 0 at the first */
    ThrCourse course;
    ThrBeat *beats;
    guint beat_count;
    /* For each foot; none if the repertoire has no footprints. The first is stood on already. */
    ThrFootprint *prints[2];
    guint print_count[2];
    ThrDip *dips;
    guint dip_count;
};

/* The course's time for a time of the shot, or the nearest at which the agent is present. */
static inline float thr_performance_time(const ThrPerformance *performance, double seconds)
{
    return (float)(CLAMP(seconds, performance->first, performance->last) - performance->first);
}

/* The seconds of its reel that a beat has played, not yet wrapped. */
static inline float thr_beat_time(const ThrBeat *beat, float time)
{
    return beat->clip_time + (time - beat->start) * beat->clip_rate;
}
