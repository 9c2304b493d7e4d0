/* Formations on the device. C and OpenCL C.
 *
 * Each file has a lane along the formation's course, sampled evenly in *progress*: metres on a
 * straight, and less than that where the column is drawn out to pass a gap. A formation's state is
 * the progress of its front rank, and a member's place is its lane at so many rank gaps less. */
#pragma once

#include "kernels/world/plane.h"

#define LANE_STEP 0.25f /* of progress between samples */
#define LAG_UNIT 0.001f /* metres */
#define FULL_PACE 1024
#define CATCHING_UP 1.35f /* times the formation's speed, at which a member may go */
#define RANKS_PER_BOX 3   /* as others foresee it: see kernels/crowd/movers/forecast.h */

typedef struct {
    vec2s at;  /* midway between the outer lanes */
    vec2s way; /* a unit vector */
    float z;
    float pace; /* the share of its speed at which the formation passes here */
    float half_width, padding;
} CourseSample;

/* The stretch of a course that one step of the group's script covers. */
typedef struct {
    float end;   /* progress of the front rank */
    float speed; /* m/s */
    int flags;
} FormationLeg;

enum {
    LEG_HALTS = 1,  /* or else the next follows at once */
    LEG_LEAVES = 2, /* each rank leaves the shot at its end */
};

typedef struct {
    int first_id, end_id;
    int files, ranks;
    float rank_gap, radius;
    int first_sample, sample_count;
    int first_lane; /* `files` points for each sample */
    int leg, end_leg;
    int first_box;

    float head;         /* progress of the front rank */
    float speed;        /* of that */
    float coming_speed; /* what it will be when the members have reacted */
    int is_under_way;
    float called_at; /* when the first member was ready for this leg */

    /* What the members said in the last round. */
    int ready, waiting, away; /* how many are on its leg, have yet to be, or are interrupted */
    int lag;                  /* how far the worst is behind its place, in LAG_UNIT */
    int slowest;              /* the pace that marks allow, out of FULL_PACE */
} Formation;

/* One for each agent, by id. */
typedef struct {
    int formation;  /* counted from 1; 0 for none */
    int leg;        /* that its own journey is for */
    int done_stop;  /* the end of its journey for the leg before */
    int is_dressed; /* it has reached its place, and has not lost it */
    int is_led;     /* the formation steers it in this round */
    float progress; /* its own */
} Marcher;

/* The sample before a progress, and the share of the way to the next. */
static inline int lane_sample(int sample_count, float progress, float *share)
{
    float last = (float)(sample_count - 1);
    float place = progress < 0 ? 0 : progress / LANE_STEP > last ? last : progress / LANE_STEP;
    int sample = (int)place < sample_count - 2 ? (int)place : sample_count - 2;
    *share = place - (float)sample;
    return sample;
}

static inline vec2s lane_place(SHARED vec2s *lanes, int files, int sample_count, int file,
                               float progress)
{
    float share;
    int first = lane_sample(sample_count, progress, &share) * files + file;
    return plane_mul_add(lanes[first], plane_offset(lanes[first], lanes[first + files]), share);
}
