#include "motion/pose/pose.h"

#include "motion/match/pelvis.h"
#include "motion/pose/body.h"
#include "motion/pose/creature.h"
#include "motion/pose/legs.h"
#include "motion/pose/mixed.h"
#include "motion/pose/seat.h"
#include "motion/pose/torso.h"

/* What is laid over the clips. */
typedef struct {
    ThrFootPose feet[2];
    ThrPelvisKey pelvis;
} Footing;

void thr_performance_span(const ThrPerformance *performance, double *first, double *last)
{
    *first = performance->first;
    *last = performance->last;
}

static Footing footing_at(const ThrPerformance *performance, float time, ThrSpot root)
{
    return (Footing){{thr_foot_pose(performance, THR_LEFT, time, root),
                      thr_foot_pose(performance, THR_RIGHT, time, root)},
                     thr_pelvis_key_at(performance, time)};
}

static void mix_footing(Footing *footing, const Footing *other, float share)
{
    for (int side = 0; side < 2; side++) {
        ThrFootPose *foot = &footing->feet[side];
        const ThrFootPose *to = &other->feet[side];
        foot->ankle = glms_vec3_lerp(foot->ankle, to->ankle, share);
        foot->rotation = thr_rotation_mix(foot->rotation, to->rotation, share);
        foot->left = glms_vec3_lerp(foot->left, to->left, share);
        foot->toe_bend = glm_lerp(foot->toe_bend, to->toe_bend, share);
        foot->aloft = glm_lerp(foot->aloft, to->aloft, share);
    }
    footing->pelvis.depth = glm_lerp(footing->pelvis.depth, other->pelvis.depth, share);
    footing->pelvis.posture = glms_vec3_lerp(footing->pelvis.posture, other->pelvis.posture, share);
}

void thr_pose_mixed(const ThrPerformance *from, const ThrPerformance *to, float share,
                    double seconds, ThrTransform *root, ThrTransform *joints)
{
    float time = thr_performance_time(to, seconds);
    float from_time = share < 1 ? thr_performance_time(from, seconds) : 0;
    ThrSpot spot = thr_root_at(to, time);
    vec3s carry = thr_rides_carry(to->rides, time);
    if (share < 1) {
        spot = thr_spot_mix(thr_root_at(from, from_time), spot, share);
        carry = glms_vec3_lerp(thr_rides_carry(from->rides, from_time), carry, share);
    }
    *root = (ThrTransform){thr_yaw_rotation(spot.yaw), glms_vec3_add(spot.at, carry)};
    if (!joints)
        return;

    ThrBlend blend;
    thr_blend_at(to, time, &blend);
    if (share < 1)
        thr_blend_towards(from, from_time, 1 - share, &blend);
    thr_body_mix(&blend, to->database->skeleton->joint_count, to->size, joints);
    if (to->creature)
        thr_creature_pose((ThrPlanMoment){from, from_time}, (ThrPlanMoment){to, time}, share, spot,
                          blend.ik_weight, joints);
    if (to->creature || blend.ik_weight <= 0)
        return;

    Footing footing = footing_at(to, time, spot);
    if (share < 1) {
        Footing before = footing_at(from, from_time, spot);
        mix_footing(&footing, &before, 1 - share);
    }
    thr_torso_pose(to->database, glms_vec3_scale(footing.pelvis.posture, blend.ik_weight), joints);
    if (!thr_seat_pose(to, time, spot, footing.feet, footing.pelvis.depth, joints))
        thr_legs_reach(to->database, footing.feet, footing.pelvis.depth, blend.ik_weight, joints);
}

gboolean thr_pose(const ThrPerformance *performance, double seconds, ThrTransform *root,
                  ThrTransform *joints)
{
    thr_pose_mixed(NULL, performance, 1, seconds, root, joints);
    return seconds > performance->first - THR_SAME_MOMENT &&
           seconds < performance->last + THR_SAME_MOMENT;
}
