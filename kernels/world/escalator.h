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

/* max(x, 0), with its corner rounded. */
static inline float escalator_ramp(float x)
{
    float eased = x + ESCALATOR_CURVE / 2;
    return eased < 0 ? 0 : eased < ESCALATOR_CURVE ? eased * eased / (2 * ESCALATOR_CURVE) : x;
}

/* The height of a step whose middle is at x. */
static inline float escalator_height(SHARED Escalator *escalator, float x)
{
    return escalator->base + escalator->rise / escalator->length *
                                 (escalator_ramp(x) - escalator_ramp(x - escalator->length));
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
