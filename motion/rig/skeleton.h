/* A hierarchy of joints without scale, and where the parts of a human or a creature are in it. */
#pragma once

#include "motion/rig/transform.h"

#include <glib.h>

typedef struct {
    char *name;        /* unique and not empty */
    int parent;        /* -1 at the top; parents come before their children */
    ThrTransform rest; /* in its parent's space; the pose in which the mesh is bound */
} ThrJoint;

enum {
    THR_LEFT,
    THR_RIGHT,
};

/* Joints by number; -1 where an optional one is missing. */
typedef struct {
    int thigh, shin, foot;
    int toe; /* optional */
    /* Where the sole meets the ground at rest, in the character's space. */
    vec3s heel, ball, tip;
} ThrLeg;

typedef struct {
    int shoulder; /* optional */
    int upper, lower, hand;
    float spread; /* radians that it must hang away from a stout body to clear it */
} ThrArm;

/* Each joint of a limb lies below the one before it, though others may lie between them. */
typedef struct {
    int hips; /* above the legs and the spine */
    int spine, chest;
    int neck, head; /* optional */
    ThrLeg legs[2];
    ThrArm arms[2];
} ThrHumanoid;

#define THR_MAX_LEGS 8
#define THR_MAX_LEG_JOINTS 8

/* The joints from `top` down to `end`, which may be one and the same. */
typedef struct {
    int top, end;
    gboolean has_foot; /* `end` lies flat when planted; otherwise its bone pivots on the sole */
    vec3s sole;        /* where it meets the ground at rest, in the character's space */
} ThrCreatureLeg;

/* Whatever is no humanoid. */
typedef struct {
    ThrCreatureLeg legs[THR_MAX_LEGS];
    guint leg_count;        /* 0 for a fish, and for a humanoid */
    ThrTransform placement; /* from its file's space, with y up, to the character's */
} ThrCreature;

typedef struct {
    ThrJoint *joints;
    guint joint_count;
    gboolean is_humanoid;
    ThrHumanoid humanoid;
    ThrCreature creature;
} ThrSkeleton;

void thr_skeleton_clear(ThrSkeleton *skeleton);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrSkeleton, thr_skeleton_clear)
ThrSkeleton thr_skeleton_copy(const ThrSkeleton *skeleton);

/* The joint of that name, or -1. */
int thr_skeleton_find(const ThrSkeleton *skeleton, const char *name);

/* Whether `joint` is `ancestor` or hangs from it, however far down. */
gboolean thr_skeleton_is_under(const ThrSkeleton *skeleton, int joint, int ancestor);

/* From a local pose (each joint in its parent's space) to a global one (in the character's). */
void thr_skeleton_to_global(const ThrSkeleton *skeleton, const ThrTransform *local,
                            ThrTransform *global);
void thr_skeleton_global_rest(const ThrSkeleton *skeleton, ThrTransform *global);
/* The reverse, which may also be done in place. */
void thr_skeleton_to_local(const ThrSkeleton *skeleton, const ThrTransform *global,
                           ThrTransform *local);
/* Makes a global pose the rest pose. */
void thr_skeleton_set_rest(ThrSkeleton *skeleton, const ThrTransform *global);

/* Multiplies every length. */
void thr_skeleton_scale(ThrSkeleton *skeleton, float factor);
