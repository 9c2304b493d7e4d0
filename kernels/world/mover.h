/* Where a mover is at any time, as the simulation and the pictures both take it. C and OpenCL C.
 *
 * Keys and paths alike become knots (see sim/world/movers.h), with a cubic from each to the next.
 * Before its first knot and after its last, a mover stands there. */
#pragma once

#include "kernels/world/floors.h"

typedef struct {
    vec2s at, velocity; /* of its middle */
    float time;
    float z;       /* of its underside */
    float heading; /* radians anticlockwise from +x; not wrapped, so that it can be interpolated */
    float pitch;   /* radians, nose up */
} MoverPose;

typedef struct {
    vec2s half_size; /* along its heading, and across */
    float height;
    float period;               /* seconds for each lap of a closed path; else 0 */
    int first_knot, knot_count; /* none for a mover that is left out */
} Mover;

/* `mover` has knots. */
static inline void mover_pose(SHARED Mover *mover, SHARED MoverPose *knots, float time,
                              MoverPose *pose)
{
    int low = mover->first_knot;
    int high = low + mover->knot_count - 1;
    float since = time - knots[low].time;
    if (mover->period > 0 && since > 0) {
        since -= mover->period * (float)(int)(since / mover->period);
        time = knots[low].time + (since > 0 ? since : 0);
    }
    if (time < knots[low].time || time >= knots[high].time) {
        *pose = knots[time < knots[low].time ? low : high];
        pose->velocity = VEC2(0, 0);
        return;
    }
    while (high - low > 1) {
        int middle = (low + high) / 2;
        low = knots[middle].time <= time ? middle : low;
        high = knots[middle].time <= time ? high : middle;
    }
    SHARED MoverPose *from = &knots[low];
    SHARED MoverPose *to = &knots[high];
    float span = to->time - from->time;
    float t = (time - from->time) / span;
    vec2s chord = plane_offset(from->at, to->at);
    vec2s offset = plane_mul_add(VEC2(0, 0), chord, t * t * (3 - 2 * t));
    offset = plane_mul_add(offset, from->velocity, span * t * (1 - t) * (1 - t));
    offset = plane_mul_add(offset, to->velocity, span * t * t * (t - 1));
    pose->at = plane_mul_add(from->at, offset, 1);
    vec2s velocity = plane_mul_add(VEC2(0, 0), chord, 6 * t * (1 - t) / span);
    velocity = plane_mul_add(velocity, from->velocity, (1 - t) * (1 - 3 * t));
    pose->velocity = plane_mul_add(velocity, to->velocity, t * (3 * t - 2));
    pose->time = time;
    pose->z = from->z + t * (to->z - from->z);
    pose->heading = from->heading + t * (to->heading - from->heading);
    pose->pitch = from->pitch + t * (to->pitch - from->pitch);
}

/* Whether a body of that height, with its underside at `base`, meets people on a floor at `z`. */
static inline bool mover_meets_floor(float base, float height, float z)
{
    return z > base - FLOOR_GAP && z < base + height;
}

/* A point as a box at `centre` sees it: x along `axis`, a unit vector, and y to the left. */
static inline vec2s box_place(vec2s centre, vec2s axis, vec2s point)
{
    vec2s offset = plane_offset(centre, point);
    return VEC2(plane_dot(axis, offset), plane_cross(axis, offset));
}

/* The distance from a box to such a place, which is negative inside, and the way out from it. */
static inline float box_distance(vec2s half_size, vec2s place, vec2s *outward)
{
    vec2s signs = VEC2(place.x < 0 ? -1.0f : 1.0f, place.y < 0 ? -1.0f : 1.0f);
    float x = signs.x * place.x - half_size.x;
    float y = signs.y * place.y - half_size.y;
    if (x > 1e-6f && y > 1e-6f) {
        float distance = SQRT(x * x + y * y);
        *outward = VEC2(signs.x * x / distance, signs.y * y / distance);
        return distance;
    }
    *outward = x > y ? VEC2(signs.x, 0) : VEC2(0, signs.y);
    return x > y ? x : y;
}

#ifdef __OPENCL_VERSION__
#define MOVER_PARAMETERS global const Mover *movers, global const MoverPose *mover_knots
#define MOVERS movers, mover_knots
#define mover_axis(pose) VEC2(cos((pose)->heading), sin((pose)->heading))
#else
#define mover_axis(pose) VEC2(cosf((pose)->heading), sinf((pose)->heading))
#endif

/* The distance on the plan from a mover's outline to a point, which is negative inside. */
static inline float mover_distance(SHARED Mover *mover, const MoverPose *pose, vec2s point)
{
    vec2s outward;
    return box_distance(mover->half_size, box_place(pose->at, mover_axis(pose), point), &outward);
}
