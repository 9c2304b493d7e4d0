#include "motion/pose/pose.h"

#include "motion/match/pelvis.h"
#include "motion/pose/body.h"
#include "motion/pose/creature.h"
#include "motion/pose/gaze.h"
#include "motion/pose/gesture.h"
#include "motion/pose/legs.h"
#include "motion/pose/mixed.h"
#include "motion/pose/props.h"
#include "motion/pose/room.h"
#include "motion/pose/seat.h"
#include "motion/pose/torso.h"

/* Where the feet and the pelvis are planned to be. */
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

/* The clips of the base, with the feet on their footprints or the hips on a seat. Returns the
 * weight of a humanoid's IK, which is 0 for a clip that is played whole, such as a crawl. */
static float pose_base(ThrPlanMoment from, ThrPlanMoment to, float share, ThrSpot spot,
                       ThrTransform *joints)
{
    const ThrMotionDatabase *database = to.performance->database;
    ThrBlend blend;
    thr_blend_at(to.performance, to.time, &blend);
    if (share < 1)
        thr_blend_towards(from.performance, from.time, 1 - share, &blend);
    thr_body_mix(&blend, database->skeleton->joint_count, to.performance->size, joints);
    if (to.performance->creature)
        thr_creature_pose(from, to, share, spot, blend.ik_weight, joints);
    if (to.performance->creature || blend.ik_weight <= 0)
        return 0;

    Footing footing = footing_at(to.performance, to.time, spot);
    if (share < 1) {
        Footing before = footing_at(from.performance, from.time, spot);
        mix_footing(&footing, &before, 1 - share);
    }
    thr_torso_pose(database, glms_vec3_scale(footing.pelvis.posture, blend.ik_weight), joints);
    if (!thr_seat_pose(to.performance, to.time, spot, footing.feet, footing.pelvis.depth, joints))
        thr_legs_reach(database, footing.feet, footing.pelvis.depth, blend.ik_weight, joints);
    return blend.ik_weight;
}

/* What is laid over the base, in order. None of it moves the hips or the legs. */
static void pose_layers(const ThrPerformance *performance, float time, ThrTransform *joints)
{
    float at_head = thr_gestures_pose(performance, time, joints);
    thr_gaze_pose(performance->database, thr_gaze_at(performance, time), at_head, joints);
}

static void mix_layers(ThrPlanMoment from, ThrPlanMoment to, float share, ThrTransform *joints)
{
    guint count = to.performance->database->skeleton->joint_count;
    g_autofree ThrTransform *before = g_memdup2(joints, count * sizeof *joints);
    pose_layers(from.performance, from.time, before);
    pose_layers(to.performance, to.time, joints);
    for (guint i = 0; i < count; i++)
        joints[i].rotation = thr_rotation_mix(before[i].rotation, joints[i].rotation, share);
}

void thr_pose_mixed(const ThrPerformance *from, const ThrPerformance *to, float share,
                    double seconds, ThrTransform *root, ThrTransform *joints)
{
    ThrPlanMoment now = {to, thr_performance_time(to, seconds)};
    ThrPlanMoment before = {from, share < 1 ? thr_performance_time(from, seconds) : 0};
    ThrSpot spot = thr_root_at(to, now.time);
    vec3s carry = thr_rides_carry(to->rides, now.time);
    if (share < 1) {
        spot = thr_spot_mix(thr_root_at(from, before.time), spot, share);
        carry = glms_vec3_lerp(thr_rides_carry(from->rides, before.time), carry, share);
    }
    *root = (ThrTransform){thr_yaw_rotation(spot.yaw), glms_vec3_add(spot.at, carry)};
    if (!joints)
        return;
    float ik_weight = pose_base(before, now, share, spot, joints);
    if (share < 1)
        mix_layers(before, now, share, joints);
    else
        pose_layers(to, now.time, joints);
    thr_props_pose(to, now.time, joints);
    thr_room_pose(to, now.time, spot, ik_weight, joints);
}

gboolean thr_pose(const ThrPerformance *performance, double seconds, ThrTransform *root,
                  ThrTransform *joints)
{
    thr_pose_mixed(NULL, performance, 1, seconds, root, joints);
    return seconds > performance->first - THR_SAME_MOMENT &&
           seconds < performance->last + THR_SAME_MOMENT;
}
