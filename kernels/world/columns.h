/* What the decide and plan phases keep for each agent, from COLUMN_ROUTE on. C and OpenCL C. It is
 * all that an agent needs between route updates; the rest is in kernels/world/journey.h. */
#pragma once

enum {
    ROUTE_AIM_X, /* the point that it is walking at */
    ROUTE_AIM_Y,
    ROUTE_APPROACH_GAIN, /* 1/s: speed is at most this times the distance to the aim; 0 to stand */
    ROUTE_DUE,           /* int: the round of its next goal check and route update */
    ROUTE_ACTION,        /* int: 0, or 1 more than its place in thr_planner_actions() */
    ROUTE_FACING,        /* the heading to which it turns while it stands, or NO_FACING */
    ROUTE_COLUMNS,
};

#define NO_FACING 100.0f

#ifdef __OPENCL_VERSION__
#define ROUTE_FLOATS(column) FLOATS(COLUMN_ROUTE + (column))
#define ROUTE_INTS(column) INTS(COLUMN_ROUTE + (column))
#endif
