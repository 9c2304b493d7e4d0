/* How the artist directs the crowd, before and after it is simulated. */
#pragma once

#include "sim/scene/values.h"

/* A sketched stroke that bends the flow. */
typedef struct {
    char *name; /* may be NULL */
    ThrPoints points;
    float z;     /* see set.h */
    float width; /* metres */
    float strength;
    ThrReferences groups; /* none: all */
} ThrGuide;

typedef enum {
    THR_EVENT_GATHER,
    THR_EVENT_FLEE,
} ThrEventKind;

typedef struct {
    char *name; /* may be NULL */
    ThrReference area;
    ThrEventKind kind;
    float start, end; /* seconds; `end` is NAN for the end of the shot */
    float reach;      /* metres from the area */
    float chance;
} ThrEvent;

/* A change to one agent's track. It is laid over the tracks and needs no new simulation. */
typedef struct {
    char *group; /* of the tracks, which need not be the scene's */
    guint index;
    gboolean hide;
    vec2s move;  /* metres */
    float turn;  /* degrees anticlockwise, about where the agent enters */
    float delay; /* seconds */
    ThrReference character;
} ThrEdit;

/* A floor plan under the ground, to trace over. */
typedef struct {
    char *file;  /* NULL: none */
    vec3s at;    /* its middle */
    float width; /* metres */
    float turn;  /* degrees */
    float opacity;
} ThrBackdrop;

/* What the editor remembers. It has no effect on any result. */
typedef struct {
    ThrNames hidden, locked; /* each as "list/name" */
    ThrBackdrop backdrop;
} ThrEditorState;
