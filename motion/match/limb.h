/* A leg, measured for planting its foot. Lengths are the character's own, before an actor's size.
 * A foot's spot is the ground beneath its ankle as it lies flat, facing from heel to tip. Its
 * pitch is positive with the heel up. */
#pragma once

#include "motion/match/spot.h"
#include "motion/rig/skeleton.h"

/* The share of its length that a planted leg may span. A knee moves ever faster as it straightens,
 * so it never quite does. */
#define THR_REACH 0.9975f

/* Where each hip joint is in the root's space, and as w the distance from there to the ankle. */
typedef struct {
    vec4s sides[2];
} ThrHips;

typedef struct {
    ThrLeg joints;      /* without a toe, unless it is one that the foot can roll on */
    float length;       /* from hip to ankle when straight */
    float thigh;        /* the part of that above the knee */
    float usual_length; /* that of a person of the character's height, if that is more */
    /* Steps are planned for a leg this many times longer. Above 1, as in a cartoon, the leg
     * stretches to reach steps that it could not otherwise take. */
    float max_stretch;
    float hip_aside; /* from the body's middle, without sign */
    /* As height (x) and distance ahead (y) from the foot's spot: */
    vec2s ankle, heel, tip;
    vec2s pivot;      /* what it turns on with the heel up: the toe joint, or else the tip */
    versors flat;     /* the foot's rotation when it lies flat and faces +z */
    vec3s knee_hinge; /* in the thigh's space */
    vec3s toe_hinge;  /* in the space of the toe's parent */
    versors toe_rest;
} ThrLimbMetrics;

void thr_limb_init(ThrLimbMetrics *limb, const ThrSkeleton *skeleton, int side);

/* True if the foot can roll from heel to toe: it has toes, and is not huge for its leg. */
static inline gboolean thr_limb_rolls(const ThrLimbMetrics *limb)
{
    return limb->joints.toe >= 0 && limb->tip.y < 0.5f * limb->length;
}

/* The ankle's height and distance ahead when the foot has rolled to that pitch without slipping. */
static inline vec2s thr_limb_roll(const ThrLimbMetrics *limb, float sine, float cosine)
{
    vec2s pivot = sine > 0 ? limb->pivot : limb->heel;
    vec2s arm = glms_vec2_sub(limb->ankle, pivot);
    return (vec2s){
        {pivot.x + arm.x * cosine - arm.y * sine, pivot.y + arm.x * sine + arm.y * cosine}};
}

/* A point of the sole, such as the heel, given the foot joint's transform and actor's size. */
static inline vec3s thr_limb_point(const ThrLimbMetrics *limb, ThrTransform foot, vec2s point,
                                   float size)
{
    vec3s arm = {{0, (point.x - limb->ankle.x) * size, point.y * size}};
    return thr_transform_point(foot, thr_rotate(glms_quat_conjugate(limb->flat), arm));
}

/* One joint of a pose in the root's space. */
ThrTransform thr_joint_place(const ThrSkeleton *skeleton, const ThrTransform *pose, int joint);

/* The same for a joint's parent, given its placed ancestor `top`, which is -1 for the root. */
static inline ThrTransform thr_joint_place_parent(const ThrSkeleton *skeleton,
                                                  const ThrTransform *pose, int joint, int top,
                                                  ThrTransform placed_top)
{
    int parent = skeleton->joints[joint].parent;
    if (parent == top)
        return placed_top;
    return thr_transform_mul(thr_joint_place_parent(skeleton, pose, parent, top, placed_top),
                             pose[parent]);
}

/* Zeros for a skeleton that is no humanoid. */
ThrHips thr_hips_read(const ThrSkeleton *skeleton, const ThrTransform *pose);

/* The spot and pitch of a posed foot. The spot's height is the foot's clearance. */
ThrSpot thr_limb_read(const ThrLimbMetrics *limb, ThrTransform foot, float *pitch);
