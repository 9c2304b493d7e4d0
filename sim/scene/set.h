/* The set of a scene: what stands on the ground and what is drawn on it. Lengths are in metres.
 * A `z` picks the floor nearest to that height, and is NAN when not given. */
#pragma once

#include "sim/scene/values.h"

typedef enum {
    THR_UP_Y,
    THR_UP_Z,
} ThrUpAxis;

typedef struct {
    ThrPoints outline; /* with neither it nor a mesh, open ground round all that the scene holds */
    char *mesh;        /* a file, or NULL */
    float scale;       /* metres for each of the mesh's units */
    ThrUpAxis up;
    vec3s at;    /* of the mesh's origin; x is NAN when not given */
    float turn;  /* degrees anticlockwise, about that */
    float slope; /* the steepest that is walkable, in degrees */
    float step;
    float headroom;
} ThrGround;

typedef struct {
    char *name;       /* may be NULL */
    ThrPoints points; /* empty when the wall has no length */
    float z;
    float thickness;
    float height;
    gboolean closed;
} ThrWall;

typedef struct {
    ThrPoints outline;
} ThrCourtyard;

typedef struct {
    char *name; /* may be NULL */
    ThrPoints outline;
    THR_LIST(ThrCourtyard) courtyards;
    float z;
    float height, min_height;
    guint facade; /* in thr_facades */
    ThrNames tags;
    vec3s door; /* x is NAN when not given */
    float appeal;
    float reach;
} ThrBuilding;

typedef enum {
    THR_KEEP_OFF,
    THR_KEEP_RIGHT,
    THR_KEEP_LEFT,
} ThrKeep;

typedef struct {
    char *name;
    ThrPoints outline;
    float z;
    float cost;
    ThrKeep keep;
    ThrNames tags;
    float appeal;
    float reach;
} ThrArea;

typedef struct {
    float from, to; /* along the path; `from` is the smaller */
    char *action;   /* a state */
} ThrMark;

typedef struct {
    char *name;
    ThrPoints points;
    float z;
    float width;
    gboolean closed;
    THR_LIST(ThrMark) marks;
} ThrPath;

/* A level one is a moving walkway. */
typedef struct {
    char *name;
    vec3s from, to; /* the ends of its incline, in the direction of travel */
    float width;
    float speed; /* metres a second, along the incline */
} ThrEscalator;

typedef struct {
    char *name;
    vec3s at; /* z is up */
    vec3s look_at;
    float lens; /* millimetres, on a film 36 mm wide */
} ThrSceneCamera;
