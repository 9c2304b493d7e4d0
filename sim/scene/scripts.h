/* What people are told to do: scripts, and the cues that interrupt them. */
#pragma once

#include "sim/scene/values.h"

/* In the order of thr_verbs. */
typedef enum {
    THR_VERB_GO,
    THR_VERB_FOLLOW,
    THR_VERB_WAIT,
    THR_VERB_PLAY,
    THR_VERB_SIT,
    THR_VERB_QUEUE,
    THR_VERB_FACE,
    THR_VERB_LOOK,
    THR_VERB_CHASE,
    THR_VERB_AVOID,
    THR_VERB_FALL,
    THR_VERB_FIRE,
    THR_VERB_CHOOSE,
    THR_VERB_REPEAT,
    THR_VERB_LEAVE,
    THR_VERB_COUNT,
} ThrVerb;

typedef struct {
    const char *key;            /* of its row in the record of a step */
    const char *const *options; /* the other keys that it takes, ended by NULL */
} ThrVerbKeys;

extern const ThrVerbKeys thr_verbs[THR_VERB_COUNT];

typedef enum {
    THR_AIM_AUTO, /* scatter when staying, else nearest */
    THR_AIM_NEAREST,
    THR_AIM_SCATTER,
} ThrAim;

typedef struct ThrStep ThrStep;
typedef THR_LIST(ThrStep) ThrScript;

/* One alternative of a `choose`. */
typedef struct {
    float weight;
    ThrScript steps;
} ThrBranch;

/* Only the member of its verb, and that verb's options, count. */
struct ThrStep {
    ThrVerb verb; /* derived */
    ThrTargets go;
    ThrReference follow;
    ThrWait wait;
    char *play; /* a state */
    ThrReference sit;
    ThrReferences queue;
    ThrSubject face, look, chase, avoid;
    gboolean fall;
    ThrReference fire;
    THR_LIST(ThrBranch) choose;
    gboolean repeat, leave;

    ThrSpeed speed;
    ThrAim aim;
    ThrAmount duration; /* the key `for`, in seconds */
    ThrReference until; /* a cue */
    gboolean standing, walking;
    float within; /* metres */
};

/* Calls `visit` on each step, also those within a `choose`. `place` is that of the list, such as
 * "groups[0].script", and the visitor gets that of the step. */
typedef void (*ThrStepVisitor)(ThrStep *step, const char *place, gpointer data);
void thr_script_walk(const ThrScript *script, const char *place, ThrStepVisitor visit,
                     gpointer data);

/* Whether any of its steps may take an agent from where it stands, or out of the shot. */
gboolean thr_script_moves(const ThrScript *script);

/* The cue that a step waits for, or -1. */
int thr_step_awaited_cue(const ThrStep *step);
/* What it faces, looks at, chases or avoids; NULL for the other verbs. */
ThrSubject *thr_step_subject(ThrStep *step);

typedef struct {
    vec3s from;   /* x is NAN for no ripple */
    float speed;  /* metres a second */
    vec3s around; /* x is NAN when it spreads in rings */
} ThrRipple;

typedef struct {
    char *name;
    ThrScript steps; /* none: it is only a signal */
    gboolean resume;
    float at, every; /* seconds; NAN when not given */
    ThrReference enter;
    ThrSubject near;
    float within;         /* metres */
    ThrReferences groups; /* none: all */
    ThrReference area;
    float chance;
    ThrAmount delay; /* seconds */
    ThrRipple ripple;
} ThrCue;

/* Whether its `groups` let it reach that one. */
gboolean thr_cue_reaches(const ThrCue *cue, guint group);
