/* Following a path: each agent walks after a point a little further along its own lane. */

#include "kernels/world/journey.h"

#define PATH_NEAR 3.0f   /* metres off the path within which an agent makes progress along it */
#define PATH_WINDOW 8    /* points searched for progress */
#define LEAD_POINTS 4.0f /* how far ahead it looks at walking pace, and in proportion above it */
#define WALKING_PACE 1.3f
#define RETURN_GAIN 2.0f
#define LANE_TOLERANCE 0.35f /* metres that it can be pushed before it takes another lane */

INLINE float2 lane_point(global const PathSample *point, float lane)
{
    return point->at + point->leftward * (lane * (lane > 0 ? point->room_left : point->room_right));
}

INLINE float distance_off(global const PathSample *point, float2 at)
{
    ThrSegment across = {lane_point(point, -1), lane_point(point, 1)};
    return plane_distance(at, plane_nearest(across, at, 0));
}

/* Whether an agent who is near its path on the plan is on the same floor as well. */
INLINE bool is_on_floor_of_path(global const PathSample *samples, global const Journey *journey,
                                int layer)
{
    return journey->waypoint == WAYPOINT_GOAL || samples[journey->path_sample].layer == layer;
}

/* The nearest of the next few points, which are as many as the agent leads by and more. */
INLINE int nearest_ahead(global const PathSample *samples, int point, int lead, float2 at)
{
    int best = point;
    float nearest = plane_distance(at, samples[point].at);
    for (int i = 0; i < lead + PATH_WINDOW; i++) {
        point = samples[point].next;
        float apart = plane_distance(at, samples[point].at);
        /* On a loop the window may come round to what is behind. */
        if (apart > nearest && i >= lead)
            break;
        best = apart < nearest ? point : best;
        nearest = MIN_OF(apart, nearest);
    }
    return best;
}

INLINE int lead_at(float speed)
{
    return (int)(LEAD_POINTS * MAX_OF(speed / WALKING_PACE, 1.0f));
}

INLINE int point_ahead(global const PathSample *samples, int point, int lead)
{
    for (int i = 0; i < lead; i++)
        point = samples[point].next;
    return point;
}

INLINE float yielded_lane(global const PathSample *point, float lane, float2 at)
{
    float pushed = plane_dot(point->leftward, at - lane_point(point, lane));
    float offset = plane_dot(point->leftward, at - point->at);
    float room = offset > 0 ? point->room_left : point->room_right;
    if (pushed * pushed < LANE_TOLERANCE * LANE_TOLERANCE || offset * offset >= room * room)
        return lane;
    return lane + 0.25f * (offset / room - lane);
}

/* One who has stepped off the path aims further across it, to be back on it sooner. */
INLINE float2 way_back(global const PathSample *point, float2 at)
{
    float offset = plane_dot(point->leftward, at - point->at);
    float kept = MIN_OF(MAX_OF(offset, -point->room_right), point->room_left);
    float back = RETURN_GAIN * (kept - offset);
    return point->leftward * MIN_OF(MAX_OF(back, -1.0f), 1.0f);
}
