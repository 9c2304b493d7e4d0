/* Seats, and each agent's use of them. C and OpenCL C.
 *
 * Rows are too narrow for steering, so they are not free ground. An agent walks to its row's entry
 * as to any stop. From there to its seat and back, kernels/crowd/seats.cl moves it. */
#pragma once

#include "kernels/world/plane.h"

/* Seconds that sitting down takes, and rising. Kerr, 1997, measured 2.0 and 1.9. */
#define SIT_SECONDS 1.8f

/* Metres ahead of the middle of a seat. */
#define SEAT_EDGE 0.18f   /* its front edge */
#define SEAT_STANCE 0.38f /* where one stands before sitting down */

enum {
    STATUS_IN_ROW = 1 << 8,  /* it is not steered, and ROUTE_FACING holds its heading */
    STATUS_SETTLED = 1 << 9, /* and it is at rest at its seat, on ROUTE_AIM */
    STATUS_EDGING = 1 << 10, /* or it goes along its row, or is about to rise for that */
};

#define NO_SEAT (-1)
#define NO_ENTRY (-1)

/* The seats of a row follow each other. */
typedef struct {
    vec2s at;     /* the middle of its surface */
    vec2s facing; /* a unit vector */
    float floor, height;
    float lane;  /* metres ahead of it at which people pass */
    int entry;   /* or NO_ENTRY */
    int first;   /* the seat of its row that is next to that entry */
    int row_end; /* the seat after the last of its row */
} Seat;

/* A point on free ground from which seats are reached. Each group that sits has a stop for each. */
typedef struct {
    vec2s at;
    float z;
    int layer;
} SeatEntry;

enum {
    SITTER_AWAY,
    SITTER_EDGING_IN,
    SITTER_LOWERING,
    SITTER_SEATED,
    SITTER_RISING,
    SITTER_STANDING,
    SITTER_EDGING_OUT,
};

enum {
    /* From the behaviour machine. */
    SITTER_BELONGS = 1,  /* it means to be at its seat, or to come back to it */
    SITTER_COMES = 2,    /* and no cue or event keeps it away */
    SITTER_STANDS = 4,   /* it is to be on its feet */
    SITTER_IN_STEP = 8,  /* its script is at a `sit` */
    SITTER_HAS_SAT = 16, /* and that is now over */
    /* From its steps. */
    SITTER_WALKS = 128, /* its journey leads somewhere */
    SITTER_SIDLES = 32, /* it has had to pass someone, and goes on sideways */
    SITTER_HEMMED = 64, /* someone is passing in front of it */
};

/* One for each agent, by id, in a scene in which anyone sits. */
typedef struct {
    vec2s at, velocity; /* while it edges */
    int seat;           /* or NO_SEAT. Only claim_seats() changes it */
    int phase;
    int flags;
    int waypoint;    /* 0 is the entry; then one for each seat, up to its own */
    float since;     /* seconds: when the phase began */
    float leaves_at; /* when it may rise to leave, or FOR_EVER while it does not mean to */
    float pace;      /* m/s that those ahead allow */
    float held_up;   /* seconds for which it has been */
    float lapses_at; /* when the seat is free again, unless this is put off */
    float stay;      /* seconds that its step will last once it can begin, or 0 */
    int bid;         /* the first of the seats that it wants for its party, or NO_SEAT */
    int party;       /* a bit for each companion who is to have one of them */
} Sitter;
