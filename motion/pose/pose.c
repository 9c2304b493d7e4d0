#include "motion/pose/pose.h"

#include "motion/match/pelvis.h"
#include "motion/pose/body.h"
#include "motion/pose/legs.h"
#include "motion/pose/torso.h"

/* Forgives the rounding of a frame's time, in seconds. */
#define SAME_MOMENT 1e-3

void thr_performance_span(const ThrPerformance *performance, double *first, double *last)
{
    *first = performance->first;
    *last = performance->last;
}

gboolean thr_pose(const ThrPerformance *performance, double seconds, ThrTransform *root,
                  ThrTransform *joints)
{
    float time =
        (float)(CLAMP(seconds, performance->first, performance->last) - performance->first);
    ThrSpot spot = thr_course_at(&performance->course, time);
    *root = (ThrTransform){thr_yaw_rotation(spot.yaw), spot.at};

    ThrBlend blend;
    thr_blend_at(performance, time, &blend);
    thr_body_mix(&blend, performance->repertoire->skeleton->joint_count, performance->size, joints);
    if (blend.grip > 0) {
        ThrFootPose feet[2] = {thr_foot_pose(performance, THR_LEFT, time, spot),
                               thr_foot_pose(performance, THR_RIGHT, time, spot)};
        ThrDip dip = thr_dip_at(performance, time);
        thr_torso_carry(performance->repertoire, glms_vec3_scale(dip.carriage, blend.grip), joints);
        thr_legs_reach(performance->repertoire, feet, dip.depth, blend.grip, joints);
    }
    return seconds > performance->first - SAME_MOMENT && seconds < performance->last + SAME_MOMENT;
}
