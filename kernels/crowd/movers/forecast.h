/* What people foresee of the boxes that move among them, and what each does about it. C and OpenCL
 * C. A box is a mover, or a few ranks of a formation. */
#pragma once

#include "kernels/world/mover.h"
#include "kernels/world/seat.h"

#define FORECAST_STEPS 16

/* Chosen by eye. People look ahead for as long as it takes to leave a box's lane, and then some. */
#define NOTICE_TIME 3.2f     /* seconds */
#define LEAVING_PACE 0.8f    /* m/s */
#define ALERT_RANGE 5.0f     /* metres from its lane within which they make room for one another */
#define FORECAST_REACH 12.0f /* metres that anyone walks towards a box while it is foreseen */

typedef struct {
    vec2s at, axis;
    float z, padding;
} BoxPose;

typedef struct {
    BoxPose poses[FORECAST_STEPS + 1]; /* from now on */
    vec2s half_size;
    vec2s low, high; /* round all the poses. `low` is above `high` if there is no box */
    float height;
    float step;           /* seconds between poses */
    int first_id, end_id; /* the agents that it is made of */
} Forecast;

/* The velocities whose part along `normal` is at least `speed`. No limit has no normal. */
typedef struct {
    vec2s normal;
    float speed, padding;
} SpeedLimit;

#define DODGER_LIMITS 2

enum {
    DODGER_ALERT = 1,
    DODGER_HAS_HOME = 2, /* it would stand, were it not for a box */
    DODGER_WALKS = 4,    /* out of the way or home again, where others only shuffle */
};

/* One for each agent, by id. All zeros at first. */
typedef struct {
    SpeedLimit limits[DODGER_LIMITS]; /* the strictest first */
    vec2s home;
    vec2s touched_at;
    int flags;
    float alerted;  /* when it last was */
    int touched_by; /* 0, or 1 more than the first mover that touched it */
    float touch_time, touch_z, padding;
} Dodger;

#ifdef __OPENCL_VERSION__
/* Those who neither dodge nor keep rank. */
#define STATUS_UNSTEERED (STATUS_RIDING | STATUS_FALLEN | STATUS_IN_ROW)

INLINE float forecast_step(float half_width)
{
    return (NOTICE_TIME + half_width / LEAVING_PACE) / FORECAST_STEPS;
}

INLINE void bound_forecast(global Forecast *forecast, bool is_there)
{
    float2 low = FLT_MAX;
    float2 high = -FLT_MAX;
    for (int i = 0; is_there && i <= FORECAST_STEPS; i++) {
        float2 axis = fabs(forecast->poses[i].axis);
        float2 extent = axis * forecast->half_size.x + axis.yx * forecast->half_size.y;
        low = fmin(low, forecast->poses[i].at - extent);
        high = fmax(high, forecast->poses[i].at + extent);
    }
    forecast->low = low;
    forecast->high = high;
}

INLINE bool is_near_forecast(global const Forecast *forecast, float2 at, float reach)
{
    return at.x > forecast->low.x - reach && at.x < forecast->high.x + reach &&
           at.y > forecast->low.y - reach && at.y < forecast->high.y + reach;
}
#endif
