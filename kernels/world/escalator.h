/* An escalator or a moving walkway, as the simulation, the animation and the pictures all take it.
 * C and OpenCL C.
 *
 * Its own coordinates are on the plan: x runs along it from the start of its incline, and y to the
 * left. The steps are level for ESCALATOR_LANDING metres before and after the incline, where they
 * lie on the floors. At time t the middle of step n is at x = n * ESCALATOR_TREAD + speed * t. */
#pragma once

#include "kernels/world/plane.h"

#define ESCALATOR_TREAD 0.4f       /* metres on the plan (Fruin, Pedestrian Planning and Design) */
#define ESCALATOR_LANDING 0.6f     /* metres */
#define ESCALATOR_CURVE 0.6f       /* metres over which the steps begin and cease to rise */
#define ESCALATOR_BALUSTRADE 0.15f /* metres on each side of the steps */
#define ESCALATOR_TRUSS 0.8f       /* metres under the steps */

typedef struct {
    vec2s origin, axis; /* the start of the incline, and a unit vector along it */
    float length;       /* of the incline, on the plan */
    float base, rise;   /* the height of the first floor, and that of the second above it */
    float width;        /* of the steps */
    float speed;        /* metres a second, on the plan */
    int lanes;          /* people abreast */
} Escalator;

static inline vec2s escalator_place(SHARED Escalator *escalator, vec2s point)
{
    vec2s offset = plane_offset(escalator->origin, point);
    return VEC2(plane_dot(escalator->axis, offset), plane_cross(escalator->axis, offset));
}

static inline vec2s escalator_point(SHARED Escalator *escalator, float x, float y)
{
    return plane_mul_add(plane_mul_add(escalator->origin, escalator->axis, x),
                         plane_left_perp(escalator->axis), y);
}

/* The metres at each end of the incline over which it eases into the floor. */
static inline float escalator_curve(SHARED Escalator *escalator)
{
    return escalator->length < 2 * ESCALATOR_CURVE ? escalator->length / 2 : ESCALATOR_CURVE;
}

/* Of the straight part of the incline. */
static inline float escalator_slope(SHARED Escalator *escalator)
{
    return escalator->rise / (escalator->length - escalator_curve(escalator));
}

/* A line whose slope goes from 0 to 1 as x goes from 0 to `curve`. */
static inline float escalator_ramp(float x, float curve)
{
    return x < 0 ? 0 : x < curve ? x * x / (2 * curve) : x - curve / 2;
}

/* The height of a step whose middle is at x. */
static inline float escalator_height(SHARED Escalator *escalator, float x)
{
    float curve = escalator_curve(escalator);
    return escalator->base +
           escalator_slope(escalator) *
               (escalator_ramp(x, curve) - escalator_ramp(x - escalator->length + curve, curve));
}

/* The metres of walking that a ride is worth to someone whose `haste` runs from 0 to 1. A haste
 * above 0.87 prefers stairs of the same length, or the floor beside a moving walkway. */
static inline float escalator_cost(SHARED Escalator *escalator, float haste)
{
    bool is_level = escalator->rise * escalator->rise < 0.25f;
    float keen = haste * haste * haste;
    return ESCALATOR_LANDING +
           escalator->length * (is_level ? 0.4f + 0.9f * keen : 0.15f + 1.3f * keen);
}
