/* Each agent's use of escalators, and the counts of who is using which. C and OpenCL C. */
#pragma once

#include "kernels/world/escalator.h"

#define NO_ESCALATOR (-1)
#define NO_LANE (-1)

/* One for each agent, by id, in a scene with escalators. */
typedef struct {
    float haste;      /* from 0 to 1: how much it would rather walk */
    int entry_stops;  /* the first of its group's stops at the escalators' entries, or -1 */
    int escalator;    /* that it is making for or riding */
    float chooses_at; /* seconds: when it next weighs its ways */
    /* These hold from boarding until the plan phase has seen it step off. */
    int lane;    /* from 0 on the right */
    float step;  /* the furthest step that it would stand on, as its x at time 0 */
    float speed; /* along the escalator, over the ground */
    float heading;
} Rider;

#define THR_NEW_RIDER ((Rider){.entry_stops = -1, .escalator = NO_ESCALATOR, .lane = NO_LANE})

/* `traffic` has a word for each escalator, which counts those who wait for it, and then one for
 * each flight of stairs, with a bit for each way in which it is walked. It holds two copies: one is
 * read in a round, and the other written. */
typedef struct {
    int escalator_count;
    int traffic_words; /* of one copy */
} TrafficShape;

#ifdef __OPENCL_VERSION__

#define RIDE_PARAMETERS \
    global const Escalator *escalators, global Rider *riders, global int *traffic, \
        TrafficShape traffic_shape
#define RIDES escalators, riders, traffic, traffic_shape

#define OLD_TRAFFIC (traffic + (shape.round + 1) % 2 * traffic_shape.traffic_words)
#define NEW_TRAFFIC (traffic + shape.round % 2 * traffic_shape.traffic_words)

INLINE float lane_offset(global const Escalator *escalator, int lane, float radius)
{
    float limit = MAX_OF(escalator->width / 2 - radius, 0.0f);
    float offset = ((lane + 0.5f) / escalator->lanes - 0.5f) * escalator->width;
    return MIN_OF(MAX_OF(offset, -limit), limit);
}

INLINE int nearest_lane(global const Escalator *escalator, float offset)
{
    float lane = (offset / escalator->width + 0.5f) * escalator->lanes;
    return (int)MIN_OF(MAX_OF(lane, 0.0f), escalator->lanes - 0.5f);
}

#endif
