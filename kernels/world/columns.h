/* What the decide and plan phases keep for each agent, from COLUMN_ROUTE on. C and OpenCL C. It is
 * all that an agent needs between route updates; the rest is in kernels/world/journey.h. */
#pragma once

enum {
    ROUTE_AIM_X, /* the point that it is walking at */
    ROUTE_AIM_Y,
    ROUTE_APPROACH_GAIN, /* 1/s: speed is at most this times the distance to the aim; 0 to stand */
    ROUTE_DUE,           /* int: the round of its next goal check and route update */
    ROUTE_ACTION,        /* int: the fields below */
    ROUTE_FACING,        /* the heading to which it turns while it stands, or NO_FACING */
    ROUTE_COLUMNS,
};

#define NO_FACING 100.0f

/* The fields of an action. A sample of the tracks has the same, with 1 added to the state. */
enum {
    ACTION_STATE_SHIFT = 0, /* 0, or 1 more than its place in thr_planner_actions() */
    ACTION_STATE_WIDTH = 10,
    ACTION_GESTURE_SHIFT = 10, /* likewise */
    ACTION_GESTURE_WIDTH = 7,
    ACTION_SEAT_SHIFT = 17, /* the seat's height over the floor, in ACTION_SEAT_STEPS */
    ACTION_SEAT_WIDTH = 7,
    ACTION_GAZE_SHIFT = 24, /* 0, or 1 more than its place in the gazes of sim/tracks/action.h */
    ACTION_GAZE_WIDTH = 8,
};

#define ACTION_MAX(field) ((1U << ACTION_##field##_WIDTH) - 1)
#define ACTION_BITS(value, field) ((unsigned int)(value) << ACTION_##field##_SHIFT)
#define ACTION_MASK(field) ACTION_BITS(ACTION_MAX(field), field)
#define ACTION_FIELD(action, field) \
    ((unsigned int)(action) >> ACTION_##field##_SHIFT & ACTION_MAX(field))

#define ACTION_SEAT_STEPS 100.0f /* to a metre */
#define ACTION_HIGHEST_SEAT (ACTION_MAX(SEAT) / ACTION_SEAT_STEPS)
/* The bits for a seat of that height in metres, which is not negative. */
#define ACTION_SEAT(metres) \
    ACTION_BITS(((metres) < ACTION_HIGHEST_SEAT ? (metres) : ACTION_HIGHEST_SEAT) * \
                        ACTION_SEAT_STEPS + \
                    0.5f, \
                SEAT)

#ifdef __OPENCL_VERSION__
#define ROUTE_FLOATS(column) FLOATS(COLUMN_ROUTE + (column))
#define ROUTE_INTS(column) INTS(COLUMN_ROUTE + (column))
#endif
