/* Measures of a humanoid in a global pose, the same for every rig however its joints are turned. */
#pragma once

#include "motion/rig/rotation.h"
#include "motion/rig/skeleton.h"

/* From hip to ankle in the adult that thresholds of speed and height are stated for. */
#define THR_ADULT_LEG 0.85f

/* Half-way between the tops of the thighs, and of the arms. */
vec3s thr_body_waist(const ThrHumanoid *body, const ThrTransform *global);
vec3s thr_body_shoulders(const ThrHumanoid *body, const ThrTransform *global);

/* Along the line of the hips and shoulders, to the body's left. Not of unit length. */
vec3s thr_body_left(const ThrHumanoid *body, const ThrTransform *global);

/* Turns +y onto the line from waist to shoulders, and +x to the body's left. */
versors thr_body_trunk(const ThrHumanoid *body, const ThrTransform *global);

/* The turn about +y that the body faces along, whether it is upright or prone. */
float thr_body_yaw(const ThrHumanoid *body, const ThrTransform *global);

/* Of the thigh and the shin together. */
float thr_body_leg_length(const ThrHumanoid *body, const ThrTransform *global);

float thr_skeleton_leg_length(const ThrSkeleton *skeleton);

/* A limb: the joints at its top, at its hinge and at its end. */
typedef struct {
    int top, middle, end;
} ThrLimb;

static inline ThrLimb thr_leg_limb(const ThrLeg *leg)
{
    return (ThrLimb){leg->thigh, leg->shin, leg->foot};
}

static inline ThrLimb thr_arm_limb(const ThrArm *arm)
{
    return (ThrLimb){arm->upper, arm->lower, arm->hand};
}

float thr_limb_length(ThrLimb limb, const ThrTransform *global);

/* The axis about which the limb is bent. It is longer the more the limb is bent, and zero where
 * the bend is too slight to tell. */
vec3s thr_limb_bend(ThrLimb limb, const ThrTransform *global);

enum {
    THR_HEEL,
    THR_BALL,
    THR_TIP,
    THR_SOLE_POINTS,
};

/* Where a sole's points are in a pose. The ball and the tip move with the toe if there is one. */
void thr_sole_place(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *global,
                    vec3s points[THR_SOLE_POINTS]);
float thr_sole_lowest(const ThrLeg *leg, const ThrTransform *rest, const ThrTransform *global);

/* Turns a joint of a global pose about itself, or shifts it, with all that hangs from it. */
void thr_pose_turn(const ThrSkeleton *skeleton, ThrTransform *global, int joint, versors turn);
void thr_pose_shift(const ThrSkeleton *skeleton, ThrTransform *global, int joint, vec3s shift);
