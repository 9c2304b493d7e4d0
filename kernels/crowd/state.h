/* The crowd on the device, for C and OpenCL C alike. It is one buffer of columns of 32-bit words,
 * with a slot in each for every agent present. Agents are sorted by cell several times a second, so
 * a slot means nothing from one round to the next and no result may depend on it. Metres, seconds
 * and radians throughout. */
#pragma once

#include "kernels/world/columns.h"

enum {
    /* These move with the agent when the crowd is sorted. Floats, unless they say otherwise. */
    COLUMN_ID,     /* int: the scene's */
    COLUMN_STATUS, /* int: STATUS_* */
    COLUMN_X,
    COLUMN_Y,
    COLUMN_VELOCITY_X,
    COLUMN_VELOCITY_Y,
    COLUMN_HEADING,
    COLUMN_RADIUS,
    COLUMN_SPEED, /* at which it walks when free to */
    COLUMN_ROUTE, /* the first of ROUTE_COLUMNS */
    KEPT_COLUMNS = COLUMN_ROUTE + ROUTE_COLUMNS,

    /* These are written afresh after each sort. The plan phase gives the velocity that the agent
     * would take if it were alone: 0 to stand. */
    COLUMN_PREFERRED_X = KEPT_COLUMNS,
    COLUMN_PREFERRED_Y,
    COLUMN_LEG, /* how far it means to go that way: to its next corner or its goal */
    COLUMN_COUNT,
};

enum {
    STATUS_PRESENT = 1, /* 0 in an empty slot. The decide phase clears it when an agent leaves */
    STATUS_NEW = 2,     /* has entered in this round */
    STATUS_ARRIVED = 4, /* has reached its last goal; set by the decide phase */
};

/* Counters, kept with atomic_inc(). */
enum {
    TALLY_ENTERED,
    TALLY_ARRIVED, /* the decide phase's */
    TALLY_COUNT,
};

/* Columns are padded to a multiple of this, so that a whole block of lanes is always in bounds. */
#define SLOT_ALIGNMENT 16

typedef struct {
    unsigned int stride; /* words from one column to the next */
    unsigned int slots;  /* in use at most; a multiple of SLOT_ALIGNMENT. Some may be empty */
    unsigned int round;  /* how many rounds of deciding, planning and steering came before */
    float time;
    float interval; /* from one round to the next, at most */
} CrowdShape;

#ifdef __OPENCL_VERSION__
/* A kernel over the crowd starts with CROWD_PARAMETERS; then FLOATS(COLUMN_X)[slot] is an x. */
#define CROWD_PARAMETERS global float *columns, CrowdShape shape
#define CROWD columns, shape
#define FLOATS(column) (columns + (size_t)(column) * shape.stride)
#define INTS(column) ((global int *)FLOATS(column))
#endif
