/* How a humanoid's arms hold props: the poses, and the measures of one rig by which they are taken.
 * What is in a hand hangs on a joint of its own, so that it can stay upright or be put down. */
#pragma once

#include "motion/cast/character.h"
#include "motion/rig/fingers.h"

/* Directions are those of a left arm, with the trunk upright. They need not be of unit length. */
typedef struct {
    vec3s upper, forearm;
    vec3s thumb;     /* where the fist's axis points, in the prop's space */
    float firmness;  /* the share of the clip's own swing that is taken away */
    float curl;      /* of the fingers */
    float thickness; /* metres by which the prop's axis lies further from the palm than a pole's */
    gboolean is_put_down; /* by one who sits */
    gboolean joins_in;    /* the arm takes part in a gesture of both arms */
    gboolean passes_head;
} ThrHoldStyle;

const ThrHoldStyle *thr_hold_style(ThrHold hold);

/* The frames are in each joint's own space. A bone's has x along it and y on the elbow's hinge. */
typedef struct {
    versors upper, forearm;
    versors wrist;     /* the hand at rest, in the space of the forearm */
    ThrTransform fist; /* in the middle of the closed hand: y to the thumb, z to the knuckles */
    ThrFingers fingers;
    int joint; /* that props hang on, or -1 */
} ThrGrip;

/* Lengths are metres at size 1. */
struct ThrGrips {
    ThrGrip hands[2];
    versors from_chest;                 /* the character's axes, in the chest's space */
    float upper_length, forearm_length; /* the second reaches the fist */
    float scale;                        /* of built-in props: 1 for an adult */
    float head_width;
    float splay;     /* added to x of the directions of a hold that must pass a wide head */
    int phone;       /* its joint, which at rest hides it in the hips; or -1 */
    vec2s *activity; /* for each clip, how far the left and right wrist are from hanging, in arms */
};

/* A phone's axes in those of the fist: it lies on the palm, with its screen outwards. */
versors thr_grips_flat_in_hand(int side);

static inline gboolean thr_state_shows_phone(const char *state)
{
    return g_strcmp0(state, "phone") == 0 || g_strcmp0(state, "photograph") == 0;
}

/* Adds no joints yet. */
ThrGrips *thr_grips_new(const ThrCharacter *character);
void thr_grips_free(ThrGrips *grips);

/* These return the joint, which is added at the end of the skeleton when it is first asked for. */
int thr_grips_hand_joint(ThrGrips *grips, ThrSkeleton *skeleton, int side);
int thr_grips_phone_joint(ThrGrips *grips, ThrSkeleton *skeleton);

/* A hold's directions for that side, of unit length, and clear of this body. */
void thr_grips_aim(const ThrGrips *grips, const ThrSkeleton *skeleton, ThrHold hold, int side,
                   vec3s *upper, vec3s *forearm);
/* How high the fist is in that hold, standing. */
float thr_grips_height(const ThrGrips *grips, const ThrSkeleton *skeleton, ThrHold hold);
