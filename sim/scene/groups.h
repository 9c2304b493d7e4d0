/* Who is in the crowd, and where they go. */
#pragma once

#include "sim/scene/furniture.h"
#include "sim/scene/people.h"
#include "sim/scene/scripts.h"
#include "sim/scene/variety.h"

/* An agent placed by hand. What it does not give, it takes from its group. */
typedef struct {
    vec3s at; /* z is NAN when not given */
    ThrTargets to;
    float start; /* seconds; NAN when not given */
    ThrSpeed speed;
    ThrScript script;
} ThrPlacedAgent;

typedef enum {
    THR_ARRIVAL_LEAVE,
    THR_ARRIVAL_STAY,
} ThrArrival;

typedef enum {
    THR_LAYOUT_SCATTER,
    THR_LAYOUT_ROWS,
} ThrLayout;

typedef enum {
    THR_SPACE_RELAXED,
    THR_SPACE_PUSHING,
} ThrSpace;

typedef struct {
    char *name;
    THR_LIST(ThrPlacedAgent) agents;
    guint count;       /* so many more, in `from` or else at the start of `path` */
    ThrReference from; /* an area; or a seating, and then its index is -1 */
    int seating;       /* derived: that one, or -1 */
    float start;       /* seconds */
    float rate;        /* agents a second; 0 is all at once */
    ThrTargets to;     /* stops in order */
    ThrAim aim;
    ThrReference path;
    ThrArrival on_arrival;
    ThrSpeed speed;
    gboolean names_speed;    /* derived: FALSE if `speed` is only the default. See own-speeds.h */
    const float *own_speeds; /* derived: for each character of the scene, or NULL */
    float radius;            /* metres */
    gboolean names_radius;   /* derived: as `names_speed` */
    const char *sized_by;    /* derived: the character whose size gave `radius`, or NULL */
    ThrSpace space;
    ThrReferences characters; /* none: the mannequin */
    gboolean wander;
    ThrWeights interests; /* by tag */
    float linger;         /* seconds */
    float companions;     /* a share */
    gboolean glances;
    ThrLayout layout;
    ThrTargets face;  /* the first counts */
    ThrScript script; /* done after `path` and `to` */
    ThrFormation formation;
    ThrPeople people;
    ThrVariations colours; /* each has one material, and colours alone */
    THR_LIST(ThrSceneProp) props;
} ThrGroup;
