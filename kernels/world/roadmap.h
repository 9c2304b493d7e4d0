/* The roadmap's tables, and the queries that host and device share: point location, ray casts and
 * visibility. C and OpenCL C.
 *
 * Triangles cover the whole set, solids included. A side that the body can cross is a portal; walls
 * and gaps that are too narrow are closed. So any line that meets only portals can be walked, after
 * bending it round the corners that it grazes.
 *
 * Each layer (see sim/ground/floors.h) has triangles of its own, of which the first has the layer's
 * number. A seam is a portal into another layer, so a line or a view runs on from floor to floor,
 * and has reached a point only if it ends in that point's layer. */
#pragma once

#include "kernels/world/plane.h"

/* Anticlockwise. Side i runs from point i to the next. */
typedef struct {
    vec2s points[3];
    int neighbours[3]; /* 4 * triangle + side, of the same side from beyond; complemented if closed
                        */
    int vertices[3];
    int region; /* the same for triangles that portals join; NO_REGION in a solid */
    int beside; /* if a side is a seam: the triangle beyond it in this layer */
    int first_node;
    short node_count, layer;
} RoadTriangle;

#define NO_REGION (-1)

typedef struct {
    vec2s faces[2]; /* at a corner, unit vectors along its two walls */
    float room;     /* the width of its narrowest portal */
    /* At a corner, which juts into the free ground so that routes may turn round it, the size of
     * the whole obstacle from end to end. 0 elsewhere. */
    float obstacle_size;
} RoadVertex;

/* A node of the visibility graph: a point just off a corner. */
typedef struct {
    vec2s at;
    int triangle;
    int vertex;
} RoadNode;

static inline int road_next_side(int side)
{
    return side == 2 ? 0 : side + 1;
}

static inline bool road_lies_beyond(SHARED RoadTriangle *triangle, int side, vec2s point)
{
    /* Measured from the point, so that the triangles on both sides get the same answer. */
    return plane_cross(plane_offset(point, triangle->points[side]),
                       plane_offset(point, triangle->points[road_next_side(side)])) < 0;
}

/* The triangle that holds `point`, in the layer of `triangle`. The nearer that is, the sooner it is
 * found. */
static inline int road_locate(SHARED RoadTriangle *triangles, int triangle, vec2s point)
{
    unsigned int chance = 1;
    for (int steps = 0; steps < 1 << 16; steps++) {
        /* Trying the sides in a fixed order can lead round in a circle. */
        chance = chance * 1664525U + 1013904223U;
        int side = (int)((chance >> 16) * 3 >> 16);
        int next = triangle;
        for (int i = 0; i < 3 && next == triangle; i++, side = road_next_side(side)) {
            int across = triangles[triangle].neighbours[side];
            if (road_lies_beyond(&triangles[triangle], side, point))
                next = (across < 0 ? ~across : across) >> 2;
        }
        if (next == triangle)
            break;
        triangle =
            triangles[next].layer == triangles[triangle].layer ? next : triangles[triangle].beside;
    }
    return triangle;
}

/* The same in a given layer. */
static inline int road_locate_on(SHARED RoadTriangle *triangles, int triangle, vec2s point,
                                 int layer)
{
    return road_locate(triangles, triangles[triangle].layer == layer ? triangle : layer, point);
}

#define ROAD_ARRIVED (-1)
#define ROAD_MAX_CROSSINGS 8192

/* The side by which the line leaves a triangle on its way to `to`, or ROAD_ARRIVED. The side's
 * first point is on the line's right. */
static inline int road_exit(SHARED RoadTriangle *triangle, vec2s from, vec2s to)
{
    vec2s along = plane_offset(from, to);
    float a = plane_cross(along, plane_offset(from, triangle->points[0]));
    float b = plane_cross(along, plane_offset(from, triangle->points[1]));
    float c = plane_cross(along, plane_offset(from, triangle->points[2]));
    int side = a <= 0 && b > 0 ? 0 : b <= 0 && c > 0 ? 1 : 2;
    if ((a > 0) == (b > 0) && (b > 0) == (c > 0)) {
        /* The line only skims the triangle: move over by the side that it runs along. */
        side = a * a >= b * b && a * a >= c * c ? 1 : b * b >= c * c ? 2 : 0;
        return plane_dot(along, along) > 0 ? side : ROAD_ARRIVED;
    }
    return road_lies_beyond(triangle, side, to) ? side : ROAD_ARRIVED;
}

/* The share of the way from `from`, which is in `triangle`, to `to` that is open: 1 if all is. The
 * triangle becomes that in which the open part ends. */
static inline float road_walk(SHARED RoadTriangle *triangles, int *triangle, vec2s from, vec2s to)
{
    for (int steps = 0; steps < ROAD_MAX_CROSSINGS; steps++) {
        SHARED RoadTriangle *here = &triangles[*triangle];
        int side = road_exit(here, from, to);
        if (side == ROAD_ARRIVED)
            return 1;
        if (here->neighbours[side] < 0) {
            vec2s wall = plane_offset(here->points[side], here->points[road_next_side(side)]);
            float share = plane_cross(plane_offset(from, here->points[side]), wall) /
                          plane_cross(plane_offset(from, to), wall);
            return share > 0.999f ? 0.999f : share > 0 ? share : 0;
        }
        *triangle = here->neighbours[side] >> 2;
    }
    return 0;
}

static inline float road_cast(SHARED RoadTriangle *triangles, int triangle, vec2s from, vec2s to)
{
    return road_walk(triangles, &triangle, from, to);
}

/* The layer in which a straight walk reaches `to`, or NO_LAYER if it does not. */
static inline int road_reach(SHARED RoadTriangle *triangles, int triangle, vec2s from, vec2s to)
{
    return road_walk(triangles, &triangle, from, to) == 1 ? triangles[triangle].layer : NO_LAYER;
}

/* The part of a triangle that an eye sees through one side. */
typedef struct {
    vec2s right, left; /* from the eye; both zero in the eye's own triangle */
    int entry;         /* 4 * triangle + side */
} RoadCone;

/* The narrower half of a split cone is followed first, so each cone that waits halves the angle. */
#define ROAD_MAX_CONES 32

typedef struct {
    vec2s eye;
    RoadCone cone; /* the current one */
    RoadCone waiting[ROAD_MAX_CONES];
    int count;
} RoadView;

static inline void road_view_push(RoadView *view, int entry, vec2s right, vec2s left)
{
    if (entry < 0 || view->count == ROAD_MAX_CONES)
        return;
    RoadCone cone = {right, left, entry};
    view->waiting[view->count++] = cone;
}

/* Starts a traversal of all that `eye` sees, at its own triangle. */
static inline void road_view_start(RoadView *view, SHARED RoadTriangle *triangles, int triangle,
                                   vec2s eye)
{
    SHARED RoadTriangle *here = &triangles[triangle];
    RoadCone all = {VEC2(0, 0), VEC2(0, 0), 4 * triangle};
    view->eye = eye;
    view->cone = all;
    view->count = 0;
    for (int side = 0; side < 3; side++)
        road_view_push(view, here->neighbours[side], plane_offset(eye, here->points[side]),
                       plane_offset(eye, here->points[road_next_side(side)]));
}

/* Moves on to the next cone, or returns false when the traversal is over. */
static inline bool road_view_next(RoadView *view, SHARED RoadTriangle *triangles)
{
    if (view->count == 0)
        return false;
    RoadCone cone = view->waiting[--view->count];
    view->cone = cone;
    SHARED RoadTriangle *here = &triangles[cone.entry >> 2];
    int right_side = road_next_side(cone.entry & 3);
    int left_side = road_next_side(right_side);
    vec2s apex = plane_offset(view->eye, here->points[left_side]);
    float right = plane_cross(cone.right, apex);
    float left = plane_cross(apex, cone.left);
    if (right <= 0 || left <= 0) {
        road_view_push(view, here->neighbours[right > 0 ? right_side : left_side], cone.right,
                       cone.left);
    } else if (right * right * plane_dot(cone.left, cone.left) <
               left * left * plane_dot(cone.right, cone.right)) {
        road_view_push(view, here->neighbours[left_side], apex, cone.left);
        road_view_push(view, here->neighbours[right_side], cone.right, apex);
    } else {
        road_view_push(view, here->neighbours[right_side], cone.right, apex);
        road_view_push(view, here->neighbours[left_side], apex, cone.left);
    }
    return true;
}

/* Whether the current cone holds a point of its triangle. */
static inline bool road_view_holds(const RoadView *view, vec2s point)
{
    vec2s offset = plane_offset(view->eye, point);
    return plane_cross(view->cone.right, offset) >= 0 && plane_cross(offset, view->cone.left) >= 0;
}
