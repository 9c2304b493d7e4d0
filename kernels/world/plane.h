/* Points and segments on the ground plan, for code that is both C and OpenCL C. */
#pragma once

#ifdef __OPENCL_VERSION__
typedef float2 vec2s;
#define VEC2(x, y) ((float2)(x, y))
#define SQRT sqrt
#define SHARED global const
#else
#include "base/maths.h"

#include <stdbool.h>
#define VEC2(x, y) ((vec2s){{x, y}})
#define SQRT sqrtf
#define SHARED const /* marks a pointer into a table that the device holds too */
#endif

typedef struct {
    vec2s from, to;
} ThrSegment;

#define NO_LAYER (-1)

/* A segment on one layer of the floors; see sim/ground/floors.h. */
typedef struct {
    ThrSegment line;
    int layer;
    int padding;
} LayerSegment;

static inline vec2s plane_offset(vec2s from, vec2s to)
{
    return VEC2(to.x - from.x, to.y - from.y);
}

static inline vec2s plane_mul_add(vec2s from, vec2s along, float times)
{
    return VEC2(from.x + along.x * times, from.y + along.y * times);
}

static inline vec2s plane_left_perp(vec2s along)
{
    return VEC2(-along.y, along.x);
}

static inline float plane_dot(vec2s a, vec2s b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive when `b` points to the left of `a`. */
static inline float plane_cross(vec2s a, vec2s b)
{
    return a.x * b.y - a.y * b.x;
}

static inline float plane_distance(vec2s a, vec2s b)
{
    vec2s offset = plane_offset(a, b);
    return SQRT(plane_dot(offset, offset));
}

/* A unit vector, or zero if the points are the same. */
static inline vec2s plane_direction(vec2s from, vec2s to)
{
    float apart = plane_distance(from, to);
    return plane_mul_add(VEC2(0, 0), plane_offset(from, to), apart > 0 ? 1 / apart : 0);
}

/* The point of a segment that is nearest to `point` and at least `inset` from both of its ends. */
static inline vec2s plane_nearest(ThrSegment segment, vec2s point, float inset)
{
    vec2s along = plane_offset(segment.from, segment.to);
    float squared = plane_dot(along, along);
    if (squared <= 4 * inset * inset)
        return plane_mul_add(segment.from, along, 0.5f);
    float min_share = inset > 0 ? inset / SQRT(squared) : 0;
    float share = plane_dot(plane_offset(segment.from, point), along) / squared;
    share = share < min_share ? min_share : share;
    return plane_mul_add(segment.from, along, share > 1 - min_share ? 1 - min_share : share);
}

/* Whether an edge crosses the ray from a point along x. */
static inline bool plane_crosses_ray(ThrSegment edge, vec2s point)
{
    vec2s from = plane_offset(point, edge.from);
    vec2s to = plane_offset(point, edge.to);
    return (from.y > 0) != (to.y > 0) && (plane_cross(from, to) > 0) == (to.y > 0);
}

/* Whether the closed rings that these edges make enclose the point. */
static inline bool plane_encloses(SHARED ThrSegment *edges, int count, vec2s point)
{
    bool inside = false;
    for (int i = 0; i < count; i++)
        inside ^= plane_crosses_ray(edges[i], point);
    return inside;
}

/* The same, of the edges on one layer. */
static inline bool layer_encloses(SHARED LayerSegment *edges, int count, vec2s point, int layer)
{
    bool inside = false;
    for (int i = 0; i < count; i++)
        inside ^= edges[i].layer == layer && plane_crosses_ray(edges[i].line, point);
    return inside;
}
