/* Riding escalators. A rider's performance is planned in a space that the steps carry with them, so
 * one who stands on a step stands still in it, and one who walks up them climbs plain stairs. The
 * trajectory and the footprints are in that space: add the carry to have a place in the shot.
 *
 * The carry starts and stops gradually, and the steps of a curve rise at different rates. So a
 * planted foot drifts in that space, by just as much as keeps it on what supports it.
 *
 * Every function takes NULL for the rides of one who has none. Times are the trajectory's. */
#pragma once

#include "motion/match/trajectory.h"

typedef struct {
    GArray *escalators;  /* the scene's */
    double clock;        /* the time of the steps at the trajectory's 0 */
    ThrTrajectory carry; /* how far the steps have moved the agent */
} ThrRides;

/* What a foot is planted on, as it was when the foot was placed. */
typedef struct {
    const Escalator *escalator; /* NULL for a floor */
    double time;                /* of the steps */
    float step;                 /* the x of its step's middle */
    float room;                 /* metres to the comb at which it would be stopped */
    vec3s carry;
} ThrSupport;

/* Takes the carry out of a trajectory. Returns NULL if there is none. In a live plan, `old` is the
 * last plan's, whose space is kept: the two agree at `now`. */
ThrRides *thr_rides_new(GArray *escalators, ThrTrajectory *trajectory, double clock,
                        const ThrRides *old, float now);
void thr_rides_free(ThrRides *rides);

static inline vec3s thr_rides_carry(const ThrRides *rides, float time)
{
    return rides ? thr_trajectory_at(&rides->carry, time).at : GLMS_VEC3_ZERO;
}

/* Of a point on the ground. */
ThrSupport thr_rides_support(const ThrRides *rides, vec3s point, float time);

/* The height of the step at the time at which that was found. */
static inline float thr_support_height(const ThrSupport *support)
{
    return escalator_height(support->escalator, support->step) - support->carry.y;
}

/* How far a support has moved in the shot since then. */
vec3s thr_support_travel(const ThrRides *rides, const ThrSupport *support, float time);

/* Where a spot that was put on a support is by then. */
static inline ThrSpot thr_support_spot(const ThrRides *rides, const ThrSupport *support,
                                       ThrSpot spot, float time)
{
    if (!rides)
        return spot;
    vec3s carried = glms_vec3_sub(thr_rides_carry(rides, time), support->carry);
    spot.at =
        glms_vec3_add(spot.at, glms_vec3_sub(thr_support_travel(rides, support, time), carried));
    return spot;
}

/* A foot that is to be planted. Lengths are in metres ahead of its spot. */
typedef struct {
    float heel, ball, tip;
    float land, lift;
} ThrStance;

/* Keeps a foot off the combs and within one tread, and returns what it is then on. */
ThrSupport thr_rides_place_foot(const ThrRides *rides, const ThrTrajectory *trajectory,
                                ThrStance stance, ThrSpot *spot);
