/* The mannequin's skeleton: an adult of 1.75 m in an A-pose, with HumanIK's joint names. No joint
 * is turned at rest, so every joint's axes are the character's. */
#pragma once

#include "motion/rig/skeleton.h"

#define THR_MANNEQUIN_HEIGHT 1.75f
/* How far the arms stand out from the vertical at rest, in degrees. */
#define THR_MANNEQUIN_ARM_SPREAD 35.0f
/* The z of the ends of the sole, at rest. */
#define THR_MANNEQUIN_HEEL (-0.075f)
#define THR_MANNEQUIN_TIP 0.18f

/* Degrees that a finger is bent in a fist, at its knuckle and at the joint beyond. At rest it has
 * THR_RELAXED_CURL of each. */
#define THR_MANNEQUIN_KNUCKLE 80.0f
#define THR_MANNEQUIN_MID_FINGER 115.0f

/* A limb's joints are named by the left one: see thr_mannequin_sided(). */
typedef enum {
    THR_JOINT_HIPS,
    THR_JOINT_SPINE,
    THR_JOINT_RIBS,
    THR_JOINT_CHEST,
    THR_JOINT_NECK,
    THR_JOINT_HEAD,
    THR_JOINT_SHOULDER,
    THR_JOINT_ARM,
    THR_JOINT_FOREARM,
    THR_JOINT_HAND,
    THR_JOINT_THIGH,
    THR_JOINT_SHIN,
    THR_JOINT_FOOT,
    THR_JOINT_TOE,
    /* The right limbs lie here: programs know the body's joints by these numbers. */
    THR_JOINT_INDEX = 2 * THR_JOINT_TOE - THR_JOINT_HEAD + 1,
    THR_JOINT_INDEX_TIP,
    THR_JOINT_FINGERS, /* the other three as one; the thumb is part of the hand */
    THR_JOINT_FINGERTIPS,
} ThrMannequinJoint;

enum {
    THR_JOINTS_A_SIDE = THR_JOINT_TOE - THR_JOINT_HEAD,
    THR_JOINTS_A_HAND = THR_JOINT_FINGERTIPS + 1 - THR_JOINT_INDEX,
    THR_MANNEQUIN_JOINTS = THR_JOINT_INDEX + 2 * THR_JOINTS_A_HAND,
};

/* The number of that joint on THR_LEFT or THR_RIGHT. The trunk's joints belong to both. */
static inline int thr_mannequin_sided(int joint, int side)
{
    if (joint >= THR_JOINT_INDEX)
        return joint + side * THR_JOINTS_A_HAND;
    return joint > THR_JOINT_HEAD ? joint + side * THR_JOINTS_A_SIDE : joint;
}

/* The sign of x on that side. */
static inline float thr_side_sign(int side)
{
    return side == THR_LEFT ? 1 : -1;
}

/* The way that the left arm points at rest. */
static inline vec3s thr_mannequin_arm_axis(void)
{
    float spread = glm_rad(THR_MANNEQUIN_ARM_SPREAD);
    return (vec3s){{sinf(spread), -cosf(spread), 0}};
}

/* Where a joint is at rest, in the character's space. */
vec3s thr_mannequin_joint_at(ThrMannequinJoint joint, int side);

ThrSkeleton thr_mannequin_skeleton(void);
