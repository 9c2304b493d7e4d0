/* A creature's legs, spine and gaits, measured for planning and posing. Lengths are the
 * character's own, before an actor's size. */
#pragma once

#include "motion/clips/footfalls.h"
#include "motion/match/database.h"

enum {
    THR_HIND,
    THR_FORE,
};

typedef struct {
    int joints[THR_MAX_LEG_JOINTS]; /* from the top down */
    int joint_count;
    gboolean has_foot; /* see ThrCreatureLeg */
    int toe_count;     /* the joints that hang from the foot, which follow it in the skeleton */
    /* The axis about which each joint after the first folds, in the space of its parent. */
    vec3s hinges[THR_MAX_LEG_JOINTS];
    vec3s sole;   /* in the last joint's space */
    vec3s tip;    /* from there to the foremost toe joint, in that space */
    versors flat; /* that joint's rotation when it stands facing +z */
    vec3s stance; /* where the sole is when it stands */
    float height; /* of its top */
    float length; /* when straight, to the foot or else to the sole */
    int girdle;   /* THR_HIND or THR_FORE */
} ThrLegChain;

/* A joint of the back, the neck or the tail. */
typedef struct {
    int joint;
    vec3s up, left; /* in its parent's space */
    float share;    /* of the angle between the girdles by which it turns against its parent */
    /* Of the trunk's pitch, the share that it takes back: to carry the head level, or the tail
     * clear of a slope. 0 between the girdles. */
    float levelling;
    gboolean is_tail;
} ThrSpineJoint;

typedef struct {
    const ThrClipSegment *segment; /* NULL for a standard gait, which only moves the legs */
    float speed;
    float cadence; /* strides a second */
    float offset;  /* its clip's phase when the gait's is 0, so that any two gaits join in step */
    ThrFootfalls footfalls; /* in the gait's phase */
} ThrCreatureGait;

struct ThrCreatureBody {
    ThrLegChain legs[THR_MAX_LEGS];
    guint leg_count;
    float leg_height;
    float girdles[2]; /* how far ahead of the root their feet stand */
    float length;     /* between them; 0 for a body that neither bends nor pitches, as a hen's */
    THR_LIST(ThrSpineJoint) spine;
    gboolean *stands; /* for each segment of the database: its feet keep near their stance */
    THR_LIST(ThrCreatureGait) gaits; /* the first is the slowest for going about */
};

/* NULL for a character without a creature's legs. It borrows the database's segments. */
ThrCreatureBody *thr_creature_body_new(const ThrMotionDatabase *database);
void thr_creature_body_free(ThrCreatureBody *body);

/* Adds the gaits of the database's clips, or else standard ones, to a body that has its legs. */
void thr_creature_body_learn_gaits(ThrCreatureBody *body, const ThrMotionDatabase *database);
