/* The table that scripts and cues compile to, and what the machine that runs it keeps. C and OpenCL
 * C. See sim/crowd/decide/program.h for the compiler and behaviour.cl for the interpreter. */
#pragma once

#include "kernels/world/plane.h"

/* Each operation, and the function that does it. */
#define FOR_EACH_OP(OP) \
    OP(OP_STAND, do_stand) \
    OP(OP_RESUME, do_resume) \
    OP(OP_WANDER, do_wander) \
    OP(OP_APPROACH, do_approach) \
    OP(OP_DWELL, do_dwell) \
    OP(OP_HURRY, do_hurry) \
    OP(OP_DASH, do_dash) \
    OP(OP_ESCAPE, do_escape) \
    OP(OP_TRY, do_try) \
    OP(OP_SHELTER, do_shelter) \
    OP(OP_GO, do_go) \
    OP(OP_PLAY, do_play) \
    OP(OP_OVERLAY, do_overlay) \
    OP(OP_SIT, do_sit) \
    OP(OP_QUEUE, do_queue) \
    OP(OP_FACE, do_face) \
    OP(OP_CHASE, do_chase) \
    OP(OP_AVOID, do_avoid) \
    OP(OP_FALL, do_fall) \
    OP(OP_FIRE, do_fire) \
    OP(OP_BRANCH, do_branch) \
    OP(OP_REPEAT, do_repeat) \
    OP(OP_LEAVE, do_leave)

#define OP_NAME(name, function) name,
enum {
    FOR_EACH_OP(OP_NAME)
};

/* Every table starts with the rows that all scripts share. Each has the number of its operation. */
enum {
    ROW_STAND = OP_STAND,       /* the end of a script */
    ROW_RESUME = OP_RESUME,     /* the end of a cue's steps */
    ROW_WANDER = OP_WANDER,     /* the end of a wanderer's script */
    ROW_APPROACH = OP_APPROACH, /* a visit to a place or a gathering */
    ROW_DWELL = OP_DWELL,
    ROW_HURRY = OP_HURRY, /* a flight: on its own journey, which leads away from the danger */
    ROW_DASH = OP_DASH,   /* on its own journey, as there is no other way out */
    ROW_ESCAPE = OP_ESCAPE,
    ROW_TRY = OP_TRY, /* it has reached safety, and tries its own journey again */
    ROW_SHELTER = OP_SHELTER,
    SHARED_ROWS,
    NO_ROW = -1,
};

#define FOR_EVER 1e30f /* seconds */

/* A normal distribution. */
typedef struct {
    float mean, spread;
} Amount;

enum {
    SUBJECT_NONE,
    SUBJECT_POINT,
    SUBJECT_CENSUS, /* the nearest of a group */
    SUBJECT_MOVER,
};

typedef struct {
    vec2s point;
    int kind, index;
} Subject;

#define PLAY_STANDING 1 /* the seated rise for it */

/* What an OVERLAY row sets. */
enum {
    OVERLAY_GESTURE,
    OVERLAY_GAZE,
    TIMED_OVERLAYS,
    OVERLAY_LASTING_GAZE = TIMED_OVERLAYS,
};

typedef struct {
    Subject subject;
    int op;
    int next; /* the row that follows when it is done */
    /* GO: its leg. PLAY, OVERLAY and FALL: the action. QUEUE: the first of its queues in `lists`.
     * SIT: the first of its seats. FIRE: the cue. BRANCH: the row that is taken by `chance`. */
    int argument;
    int count;    /* of its queues or seats; for OVERLAY, which one it is */
    int flags;    /* of the journey, for GO; for PLAY, PLAY_STANDING or 0 */
    int until;    /* the listener whose cue ends it, or -1 */
    Amount time;  /* that ends it; the mean may be FOR_EVER */
    Amount speed; /* a mean of 0 leaves the agent its own */
    float reach, chance;
} Row;

/* The stops that one agent visits for one GO. There are none if it cannot reach the last. */
typedef struct {
    int stop, end_stop;
} Leg;

/* When the interpreter must next look at an agent, and all that is read while it sleeps. One for
 * each, by id. */
typedef struct {
    float time;
    float test_at;    /* none of its triggers can change before this */
    int group;        /* -1 for an agent that the host directs */
    unsigned int key; /* as in BehaviourState */
} Alarm;

#define CUE_HISTORY 32

/* One for each of the scene's cues. */
typedef struct {
    float at, every;          /* its clock; either may be FOR_EVER */
    int ticks;                /* how often the clock has fired it */
    int is_asked;             /* by an agent or the host, for the next round */
    int count;                /* of its firings */
    int round;                /* 1 more than that of the last */
    float times[CUE_HISTORY]; /* of firing n, at n % CUE_HISTORY */
} Signal;

/* An area's outline among the edges, with its bounds. It has no edges if it is not given. */
typedef struct {
    ThrSegment box;
    int first_edge, edge_count;
} Outline;

/* One for each cue that has steps or a trigger, or that a step waits for. */
typedef struct {
    Outline area, enter;
    Subject near;
    vec2s ripple_from, ripple_around;
    float ripple_speed; /* 0 for no ripple */
    int runs_round;
    float within, chance;
    Amount delay;
    int signal;
    unsigned int key;
    int row; /* of its steps, or NO_ROW */
    int resumes;
    int first_group; /* in `lists`: for each group, whether it is reached */
    int is_heard;    /* its firings concern others than the one who sets it off */
    int padding;
    int latches; /* a firing is kept for one who waits for it later */
} Listener;

enum {
    HEARING_INSIDE = 1,     /* its trigger held when last tested */
    HEARING_INTERRUPTS = 2, /* what is due starts the cue's steps */
    HEARING_LATCHED = 4,    /* it has been reached, and no step has ended for that yet */
};

/* One for each agent and listener. */
typedef struct {
    int heard; /* firings that have passed it */
    float due; /* when it reacts to the last, or FOR_EVER */
    int flags;
} Hearing;

/* A grid over a group that others chase, avoid, face or are near. Each cell heads a list. */
typedef struct {
    vec2s low;
    float cell;
    int side; /* cells */
    int first_cell;
    int padding;
} Census;

/* An agent or a mover as others see it. */
typedef struct {
    vec2s at, velocity;
    float z;
    int layer;
    float radius;
    int next; /* id in its cell, or -1 */
} Sighting;
