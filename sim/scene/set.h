/* The set of a scene: what stands on the ground and what is drawn on it. Lengths are in metres. */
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
    float slope; /* the steepest that is walkable, in degrees */
    float step;
    float headroom;
} ThrGround;

typedef struct {
    char *name;       /* may be NULL */
    ThrPoints points; /* empty when the wall has no length */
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
    float height;
    ThrNames tags;
    vec2s door; /* x is NAN when not given */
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
    float width;
    gboolean closed;
    THR_LIST(ThrMark) marks;
} ThrPath;

typedef struct {
    char *name;
    vec3s at; /* z is up */
    vec3s look_at;
    float lens; /* millimetres, on a film 36 mm wide */
} ThrSceneCamera;
