/* The front of a built seating, and the lines that run parallel to it.
 *
 * A point is given by its place along the front, in corners, and its depth behind it, in metres.
 * Round a sharp outer corner the lines fan out; at any other they are mitred. */
#pragma once

#include "kernels/world/plane.h"
#include "sim/scene/seating.h"

typedef struct {
    vec2s at;
    vec2s back;  /* the way of one metre of depth */
    vec2s along; /* the direction from here to the next corner, at any depth */
} ThrFrontCorner;

typedef struct {
    ThrFrontCorner *corners;
    int count;
    gboolean closed; /* then any place will do, and `count` more is the same one */
} ThrFront;

/* An open one goes straight on for `extension` metres at each end, as one more piece. */
ThrFront thr_front_make(const ThrPoints *points, gboolean closed, float extension);
void thr_front_clear(ThrFront *front);

static inline double thr_front_end(const ThrFront *front)
{
    return front->count - !front->closed;
}

vec2s thr_front_point(const ThrFront *front, double place, float depth);
vec2s thr_front_facing(const ThrFront *front, double place);

/* In these two, a piece that inner corners have used up at that depth has no length. */
float thr_front_length(const ThrFront *front, double from, double to, float depth);
/* The place so many metres on, or back if they are negative. An open front's ends stop it. */
double thr_front_advance(const ThrFront *front, double place, float metres, float depth);
