/* A motion database: one character's clips, cut into the segments from which performances are
 * built. It is immutable, so threads may share it. */
#pragma once

#include "kernels/match/features.h"
#include "motion/cast/character.h"
#include "motion/match/runtime-clip.h"
#include "motion/match/states.h"
#include "motion/match/steps.h"

/* How an interval or a segment is played. The first two equal THR_LEFT and THR_RIGHT. */
typedef enum {
    THR_PLAY_LEFT_STEP,
    THR_PLAY_RIGHT_STEP,
    THR_PLAY_STILL,  /* a whole clip, played by the clock */
    THR_PLAY_TRAVEL, /* a whole clip, played by the ground covered */
    THR_PLAY_COUNT,
} ThrPlayMode;

/* Of a marked state. At a hurdle, the leading foot's step enters and the trailing foot's leaves. */
typedef enum {
    THR_ACTION_PART_MAIN,
    THR_ACTION_PART_ENTER,
    THR_ACTION_PART_LEAVE,
    THR_ACTION_PART_COUNT,
} ThrActionPart;

#define THR_CADENCE_FASTEST 8.0f /* metres a second */
#define THR_CADENCE_SPANS 64

/* The clips of one action that a track can ask for. Action 0 is locomotion and idling. */
typedef struct {
    int state; /* -1 for the first */
    ThrActionPart part;
    gboolean has[THR_PLAY_COUNT];
    gboolean walks;                       /* some of its steps are not run */
    gboolean hurdles;                     /* its steps cross one */
    const ThrRuntimeClip *runtime;        /* its slowest straight loop */
    float cadence[THR_CADENCE_SPANS + 1]; /* steps a second, by speed */
    ThrTransform *neutral;                /* the pose to which smaller and smaller steps tend */
    ThrSpot stance[2];                    /* where its feet are in that pose */
    ThrHips neutral_hips;
} ThrActionClips;

typedef struct {
    const ThrRuntimeClip *runtime;
    const ThrClipStep *step; /* NULL for a whole clip */
    guint action;
    ThrPlayMode mode;
    int previous;      /* the segment that runs into this one without a blend, or -1 */
    float min_seconds; /* a quicker step uses the standard foot curves */
    float sharpness;   /* the upper body's sharpest acceleration about the hips, m/s2 */
    gboolean uses_ik;  /* the feet keep to footprints while it plays */
    ThrSpot stance[2]; /* where a whole clip has its feet; a transition, at its upright end */
    ThrMatchFeatures features;
} ThrClipSegment;

/* A joint that leans or looks. */
typedef struct {
    versors from_rest; /* the character's space to that of the joint's parent */
    int joint;         /* -1 if the character has none */
} ThrPostureJoint;

typedef struct ThrCreatureBody ThrCreatureBody;
typedef struct ThrGestureClips ThrGestureClips;

typedef struct {
    ThrCharacter *character;
    const ThrSkeleton *skeleton;
    ThrStates *states;
    guint8 *edges; /* whether one may follow another: by the state entered, then the state left */
    gboolean has_footprints;   /* it is a humanoid with steps to take */
    gboolean sits;             /* and has clips for sitting on a seat */
    ThrCreatureBody *creature; /* NULL unless it is a creature with legs */
    ThrLimbMetrics limbs[2];
    ThrPostureJoint spine, head;
    float leg_length;
    float run_speed; /* above which it runs */
    ThrRuntimeClip *clips;
    guint clip_count;
    ThrClip *rest_clip; /* stands in when there is no clip for moving about */
    GPtrArray *steps;   /* a GArray of ThrClipStep for each runtime clip */
    ThrActionClips *actions;
    guint action_count;
    ThrClipSegment *segments; /* in order of their features' kinds */
    guint segment_count;
    guint kind_count;
    guint *kind_starts; /* the first segment of each kind, and then the number of segments */
    ThrGestureClips *gestures;
    ThrClipStep standard_steps[2][2]; /* by side, and then walking or running */
} ThrMotionDatabase;

/* Takes `states` over. A character without clips holds its rest pose. */
ThrMotionDatabase *thr_database_new(ThrCharacter *character, ThrStates *states);
ThrMotionDatabase *thr_database_ref(ThrMotionDatabase *database);
void thr_database_unref(ThrMotionDatabase *database);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrMotionDatabase, thr_database_unref)

static inline gboolean thr_action_has_steps(const ThrActionClips *action)
{
    return action->has[THR_PLAY_LEFT_STEP] && action->has[THR_PLAY_RIGHT_STEP];
}

static inline guint thr_features_kind(guint action, ThrPlayMode mode)
{
    return action * THR_PLAY_COUNT + mode;
}

/* The seconds from the middle of the feature window to one of its points. */
static inline float thr_features_moment(int point)
{
    return THR_FEATURE_SECONDS * ((float)point / (THR_FEATURE_POINTS - 1) - 0.5f);
}

static inline void thr_features_set(ThrMatchFeatures *features, int point, ThrSpot seen)
{
    features->x[point] = seen.at.x;
    features->z[point] = seen.at.z;
    features->yaw[point] = seen.yaw;
}
