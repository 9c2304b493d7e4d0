#include "motion/pose/pose.h"

#include "motion/match/pelvis.h"
#include "motion/pose/body.h"
#include "motion/pose/legs.h"
#include "motion/pose/mixed.h"
#include "motion/pose/torso.h"

/* What is laid over the clips. */
typedef struct {
    ThrFootPose feet[2];
    ThrDip dip;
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
                     thr_dip_at(performance, time)};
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
    footing->dip.depth = glm_lerp(footing->dip.depth, other->dip.depth, share);
    footing->dip.carriage = glms_vec3_lerp(footing->dip.carriage, other->dip.carriage, share);
}

void thr_pose_mixed(const ThrPerformance *from, const ThrPerformance *to, float share,
                    double seconds, ThrTransform *root, ThrTransform *joints)
{
    float time = thr_performance_time(to, seconds);
    float from_time = share < 1 ? thr_performance_time(from, seconds) : 0;
    ThrSpot spot = thr_course_at(&to->course, time);
    if (share < 1)
        spot = thr_spot_mix(thr_course_at(&from->course, from_time), spot, share);
    *root = (ThrTransform){thr_yaw_rotation(spot.yaw), spot.at};
    if (!joints)
        return;

    ThrBlend blend;
    thr_blend_at(to, time, &blend);
    if (share < 1)
        thr_blend_towards(from, from_time, 1 - share, &blend);
    thr_body_mix(&blend, to->repertoire->skeleton->joint_count, to->size, joints);
    if (blend.grip <= 0)
        return;

    Footing footing = footing_at(to, time, spot);
    if (share < 1) {
        Footing before = footing_at(from, from_time, spot);
        mix_footing(&footing, &before, 1 - share);
    }
    thr_torso_carry(to->repertoire, glms_vec3_scale(footing.dip.carriage, blend.grip), joints);
    thr_legs_reach(to->repertoire, footing.feet, footing.dip.depth, blend.grip, joints);
}

gboolean thr_pose(const ThrPerformance *performance, double seconds, ThrTransform *root,
                  ThrTransform *joints)
{
    thr_pose_mixed(NULL, performance, 1, seconds, root, joints);
    return seconds > performance->first - THR_SAME_MOMENT &&
           seconds < performance->last + THR_SAME_MOMENT;
}
