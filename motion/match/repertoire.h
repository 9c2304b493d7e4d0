/* A repertoire: all that one character can do, cut into the pieces from which performances are
 * put together. It never changes, so threads may share it. */
#pragma once

#include "kernels/match/shape.h"
#include "motion/cast/character.h"
#include "motion/match/reel.h"
#include "motion/match/states.h"
#include "motion/match/steps.h"

/* What a stretch or a piece does. The first two are THR_LEFT and THR_RIGHT. */
typedef enum {
    THR_MANNER_LEFT_STEP,
    THR_MANNER_RIGHT_STEP,
    THR_MANNER_STILL,  /* a whole clip, played by the clock */
    THR_MANNER_TRAVEL, /* a whole clip, played by the ground covered */
    THR_MANNER_COUNT,
} ThrManner;

/* Of a marked state. At a hurdle, the leading foot's step enters and the trailing foot's leaves. */
typedef enum {
    THR_PART_MAIN,
    THR_PART_ENTER,
    THR_PART_LEAVE,
    THR_PART_COUNT,
} ThrPart;

#define THR_CADENCE_FASTEST 8.0f /* metres a second */
#define THR_CADENCE_SPANS 64

/* The clips for one thing that a track can ask for. The first action is ordinary moving about. */
typedef struct {
    int state; /* -1 for the first */
    ThrPart part;
    gboolean has[THR_MANNER_COUNT];
    gboolean walks;                       /* some of its steps are not run */
    gboolean hurdles;                     /* its steps cross one */
    const ThrReel *reel;                  /* its plainest */
    float cadence[THR_CADENCE_SPANS + 1]; /* steps a second, by speed */
    ThrTransform *neutral;                /* the pose to which smaller and smaller steps tend */
    ThrSpot stance[2];                    /* where its feet are in that pose */
    ThrHips neutral_hips;
} ThrAction;

typedef struct {
    const ThrReel *reel;
    const ThrStep *step; /* NULL for a whole clip */
    guint action;
    ThrManner manner;
    int previous;   /* the piece that runs into this one without a blend, or -1 */
    float own_pace; /* the fewest seconds in which its feet may keep their own way; else INFINITY */
    float sharpness;   /* the upper body's sharpest acceleration about the hips, m/s2 */
    gboolean grips;    /* the feet keep to footprints while it plays */
    ThrSpot stance[2]; /* where a whole clip has its feet; a way down or up, at its upright end */
    ThrShape shape;
} ThrPiece;

/* A joint that leans or looks. */
typedef struct {
    versors from_rest; /* the character's space to that of the joint's parent */
    int joint;         /* -1 if the character has none */
} ThrBackbone;

typedef struct {
    ThrCharacter *character;
    const ThrSkeleton *skeleton;
    ThrStates *states;
    gboolean has_footprints; /* it is a humanoid with steps to take */
    ThrLimb limbs[2];
    ThrBackbone spine, head;
    float leg_length;
    float run_speed; /* above which it runs */
    ThrReel *reels;
    guint reel_count;
    ThrClip *rest_clip; /* stands in when there is no clip for moving about */
    GPtrArray *steps;   /* a GArray of ThrStep for each reel */
    ThrAction *actions;
    guint action_count;
    ThrPiece *pieces; /* in order of their shapes' kinds */
    guint piece_count;
    guint kind_count;
    guint *kind_starts;           /* the first piece of each kind, and then the number of pieces */
    ThrStep standard_steps[2][2]; /* by side, and then walking or running */
} ThrRepertoire;

/* Takes `states` over. A character without clips holds its rest pose. */
ThrRepertoire *thr_repertoire_new(ThrCharacter *character, ThrStates *states);
ThrRepertoire *thr_repertoire_ref(ThrRepertoire *repertoire);
void thr_repertoire_unref(ThrRepertoire *repertoire);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrRepertoire, thr_repertoire_unref)

static inline gboolean thr_action_steps(const ThrAction *action)
{
    return action->has[THR_MANNER_LEFT_STEP] && action->has[THR_MANNER_RIGHT_STEP];
}

static inline guint thr_shape_kind(guint action, ThrManner manner)
{
    return action * THR_MANNER_COUNT + manner;
}

/* The seconds from the middle of a shape to one of its points. */
static inline float thr_shape_moment(int point)
{
    return THR_SHAPE_SECONDS * ((float)point / (THR_SHAPE_POINTS - 1) - 0.5f);
}

static inline void thr_shape_set(ThrShape *shape, int point, ThrSpot seen)
{
    shape->x[point] = seen.at.x;
    shape->z[point] = seen.at.z;
    shape->yaw[point] = seen.yaw;
}
