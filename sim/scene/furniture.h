/* What stands or moves in the set and directs people: gates, queues and movers. For `z`, see
 * set.h. */
#pragma once

#include "sim/scene/values.h"

/* Whom a gate holds, by the side of its line from which they come. */
typedef enum {
    THR_GATE_HOLDS_BOTH,
    THR_GATE_HOLDS_LEFT,
    THR_GATE_HOLDS_RIGHT,
} ThrGateSide;

/* A door, a turnstile or a traffic light. With neither `open` nor `opens`, it starts open. */
typedef struct {
    char *name;
    ThrPoints points;
    float z;
    ThrTimeSpans open;          /* an empty list in the document has become one empty span */
    float period;               /* seconds; 0 does not repeat */
    ThrReference opens, closes; /* cues */
    float interval;             /* seconds for each person; 0 for no limit */
    ThrGateSide holds;
} ThrGate;

typedef struct {
    char *name;
    ThrPoints points; /* head first */
    float z;
    ThrAmount service; /* seconds */
    float spacing;     /* metres */
} ThrQueue;

typedef struct {
    float time;    /* seconds */
    vec3s at;      /* z is NAN when not given */
    float heading; /* degrees anticlockwise from +x; NAN follows the motion */
} ThrMoverKey;

/* A vehicle, a float or a monster. It has keys, in order of time, or else a path. */
typedef struct {
    char *name;
    vec3s size;  /* length, width and height in metres */
    char *model; /* NULL: a box */
    THR_LIST(ThrMoverKey) keys;
    ThrReference path;
    float speed; /* metres a second along the path */
    float start; /* seconds */
} ThrMover;

typedef struct {
    guint files;              /* 0: the group keeps no formation */
    float file_gap, rank_gap; /* metres between centres */
    gboolean in_step;
} ThrFormation;
