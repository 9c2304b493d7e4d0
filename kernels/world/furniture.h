/* Gates and queues on the device. C and OpenCL C. */
#pragma once

#include "kernels/world/plane.h"

#define NOBODY (-1)

/* Of those who bid for a turn in one round the nearest wins, and of equals the lowest id. */
#define NO_BID 0x7fffffff
#define BID_ID_BITS 23
#define BID_STEP 0.03f /* metres */
#define MAX_BID_STEPS 254

enum {
    GATE_AS_IT_IS,
    GATE_OPEN,
    GATE_CLOSE,
};

typedef struct {
    int command;               /* from the host, for the next round */
    int first_span, end_span;  /* of its open times */
    float period, interval;    /* 0 for none */
    int opens, closes;         /* cues, or -1 */
    int is_open, is_scheduled; /* in this round */
    float opened_at, open_until;
    int holder; /* of a turnstile's next turn, or NOBODY */
    int bid;
    float free_at; /* when that turn comes */
} Gate;

/* One straight piece of a gate. Those of a gate follow each other. */
typedef struct {
    ThrSegment line;
    float lowest, highest; /* the heights of those whom it holds */
    int gate;
    int side; /* 1 if it holds only those on its left, -1 on its right, or 0 */
} GateBar;

#define QUEUE_STEP 0.25f /* metres between the points of a queue's line */

/* Each group that queues has a stop for each of these, for its route. */
typedef struct {
    vec2s at;
    float z;
    int layer;
} QueuePoint;

/* Those who are on their way to a queue are counted in rings round its tail. */
#define QUEUE_RINGS 128
#define RING_WIDTH 0.5f /* metres */

typedef struct {
    int first_point, point_count; /* from the head, and on past the written end */
    float service, service_spread, spacing;
    int first, length; /* a list by Queuer.behind */
    int bid;

    float tail;      /* metres along the line at which the next to come will stand */
    float served_at; /* when the first will have been served, or FOR_EVER until it is there */
    int comers[QUEUE_RINGS];     /* in this round */
    int nearer[QUEUE_RINGS + 1]; /* those of the last round inside each ring */
    float lead;                  /* metres that the nearest of them still had to go */
} Queue;

enum {
    QUEUER_COMING,
    QUEUER_IN_LINE,
    QUEUER_SERVED,
};

/* One for each agent, by id. */
typedef struct {
    float was_at[2]; /* in the last round */
    int queue;       /* or -1 */
    int state;
    int behind;     /* id, or NOBODY */
    int seen;       /* the last round in which it was still queueing */
    float along;    /* its place on the line */
    float moves_at; /* when it will close up, or FOR_EVER */
    float off;      /* metres from its place */
    float radius;
    unsigned int key;
} Queuer;

#ifdef __OPENCL_VERSION__
INLINE int bid_of(float distance, int id)
{
    return (int)MIN_OF(distance / BID_STEP, (float)MAX_BID_STEPS) << BID_ID_BITS | id;
}

INLINE int winner_of(int bid)
{
    return bid == NO_BID ? NOBODY : bid & ((1 << BID_ID_BITS) - 1);
}
#endif
