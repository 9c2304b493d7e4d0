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
    COLUMN_SPEED, /* preferred */
    COLUMN_AIM_X, /* the direction in which it last steered */
    COLUMN_AIM_Y,
    COLUMN_SPOT_X, /* where it belongs while it stands */
    COLUMN_SPOT_Y,
    COLUMN_VEER,       /* to the right, into a lane or free ground: the tangent of half the angle */
    COLUMN_DETOUR,     /* to the left round people who stand: the same */
    COLUMN_IMPATIENCE, /* from 0 to 1 */
    COLUMN_RETREAT,    /* seconds for which it will still back out of a gap for one */
    COLUMN_CLAIM,      /* int: to the way; see kernels/crowd/right-of-way.h */
    COLUMN_GAP_TIME,   /* seconds that it has spent in one; runs down once it is out */
    COLUMN_DENSITY,    /* of the crowd ahead, to the square metre */
    COLUMN_PUSHING,    /* 1 if it closes up on others, and 0 if it keeps its distance */
    COLUMN_ROUTE,      /* the first of ROUTE_COLUMNS */
    /* These three are 0 for everyone on level ground without escalators, and are then not sorted.
     */
    COLUMN_Z = COLUMN_ROUTE + ROUTE_COLUMNS, /* the level of its floor */
    COLUMN_LAYER,                            /* int: of that floor; NO_LAYER on an escalator */
    COLUMN_LEVEL_RUN,                        /* how far it can go before either may change */
    KEPT_COLUMNS,

    /* These are written afresh after each sort. The plan phase gives the velocity that the agent
     * would take if it were alone: 0 to stand. */
    COLUMN_PREFERRED_X = KEPT_COLUMNS,
    COLUMN_PREFERRED_Y,
    COLUMN_LEG,         /* how far it means to go that way: to its next corner or its goal */
    COLUMN_CELL,        /* int */
    COLUMN_QUEUE_INDEX, /* int: in the queue of entrants, if it is new */
    COLUMN_DIRECTION_X, /* the preferred direction after veer and detour; 0 if it stands */
    COLUMN_DIRECTION_Y,
    COLUMN_CLEARANCE, /* from its body to the nearest wall, at least; up to WALL_SIGHT */
    COLUMN_RANK,      /* int: its claim as others see it in this round */
    COLUMN_TARGET_X,  /* the velocity that its steering asks for */
    COLUMN_TARGET_Y,
    COLUMN_PUSH_X, /* the acceleration from the bodies that it touches */
    COLUMN_PUSH_Y,
    COLUMN_BEFORE_X, /* where it was before the last step */
    COLUMN_BEFORE_Y,
    COLUMN_COUNT,
};

enum {
    STATUS_PRESENT = 1, /* 0 in an empty slot. The decide phase clears it when an agent leaves */
    STATUS_NEW = 2,     /* has entered in this round */
    STATUS_ARRIVED = 4, /* has reached its last goal; set by the decide phase */
    STATUS_RIDING = 8,  /* is on an escalator */
    STATUS_FALLEN = 16, /* lies on the ground for good */
};

/* Indexes in the buffer of counters. */
enum {
    COUNTER_ENTERED,
    COUNTER_ARRIVED, /* the decide phase's, kept with atomic_inc() */
    COUNTER_PRESENT,
    COUNTER_STEPS_LOW, /* the halves of a 64-bit count of agent-steps */
    COUNTER_STEPS_HIGH,
    COUNTER_CROWDED, /* how often a walker has seen a dense crowd ahead; it wraps round */
    COUNTER_COUNT,
};

/* Columns are padded to a multiple of this, so that a whole block of lanes is always in bounds. */
#define SLOT_ALIGNMENT 16

/* Metres between bodies, and from a body to a wall, beyond which nothing has any effect. */
#define TOUCH_SIGHT 0.3f
#define WALL_SIGHT 0.8f

/* Nobody moves faster than this many times the fastest walker's speed. */
#define SPEED_ALLOWANCE 1.2f

/* The layout of the columns, and the clock. */
typedef struct {
    unsigned int stride; /* words from one column to the next */
    unsigned int slots;  /* in use at most; a multiple of SLOT_ALIGNMENT. Some may be empty */
    unsigned int round;  /* how many rounds of deciding, planning and steering came before */
    float time;
    float interval; /* from one round to the next, at most */
    float elapsed;  /* since the round before */
    /* Where floors are stacked, the crowd is also sorted by bands of height. */
    float band_base, bands_per_metre;
} CrowdShape;

#ifdef __OPENCL_VERSION__
/* A kernel over the crowd starts with CROWD_PARAMETERS; then FLOATS(COLUMN_X)[slot] is an x. */
#define CROWD_PARAMETERS global float *columns, CrowdShape shape
#define CROWD columns, shape
#define FLOATS(column) (columns + (size_t)(column)*shape.stride)
#define INTS(column) ((global int *)FLOATS(column))

/* A work item's THR_LANES slots start at `block`. */
#define BLOCK_FLOATS(column) load_floats(FLOATS(column) + block)
#define BLOCK_INTS(column) load_ints(INTS(column) + block)
#define BLOCK_VEC2(column) vec2(BLOCK_FLOATS(column), BLOCK_FLOATS((column) + 1))
#define SET_BLOCK_FLOATS(column, values) store_floats(FLOATS(column) + block, values)
#define SET_BLOCK_VEC2(column, values) \
    store_vec2n(FLOATS(column) + block, FLOATS((column) + 1) + block, values)
#define GATHER_VEC2(column, slots) \
    vec2(gather_floats(FLOATS(column), slots), gather_floats(FLOATS((column) + 1), slots))
/* THR_STACKED is defined only where one person can be above another, so that other scenes pay
 * nothing for heights. */
#ifdef THR_STACKED
#define STACKED true
#else
#define STACKED false
#endif
#define BLOCK_HEIGHTS (STACKED ? BLOCK_FLOATS(COLUMN_Z) : (floatn)0.0f)
#define SLOT_HEIGHT(slot) (STACKED ? FLOATS(COLUMN_Z)[slot] : 0.0f)
/* One slot's x and y, in every lane. */
#define SLOT_VEC2(column, slot) vec2(FLOATS(column)[slot], FLOATS((column) + 1)[slot])
#endif
