/* What one box asks of one agent: to leave its lane, to keep out of it, or to go round it. */
#include "kernels/crowd/movers/forecast.h"
#include "kernels/crowd/walls.cl"

/* Chosen by eye. A berth is the gap that a body keeps to a box. */
#define PARKED_BERTH 0.12f    /* metres */
#define MOVING_BERTH 0.25f    /* metres */
#define BERTH_PER_SPEED 0.05f /* seconds */
#define WIDEST_BERTH 0.8f     /* metres */
#define CORNER_BERTH 0.45f    /* metres, in going round a parked one */
#define PARKED_SPEED 0.08f    /* m/s, below which a box counts as still */
#define CLEAR_BY 1.3f         /* seconds before a box comes at which its lane is to be empty */
#define SHORTEST_ESCAPE 0.35f /* seconds */
#define BRISK_SHUFFLE 0.45f   /* m/s: nobody leaves more slowly, but for the last of the way */
#define STOPPING_TIME 0.8f    /* seconds in which one may close the gap to a lane */
#define SIDE_FORESIGHT 0.9f   /* seconds: one leaves by the side that will be nearer then */
#define MAX_PROBES 64

typedef struct {
    float2 at, velocity, preferred;
    float z, radius, leg;
    float caution; /* its own multiple of a berth */
} Person;

/* How a box passes a person. Index 0 is for keeping to the box's left or front. */
typedef struct {
    float time;  /* until it is abreast; negative if it will not be */
    float speed; /* of the box, then */
    float gaps[2];
    float2 normals[2];
} Passing;

INLINE float2 box_way(float2 axis, float2 seen)
{
    return axis * seen.x + plane_left_perp(axis) * seen.y;
}

static bool is_open_between(WALL_PARAMETERS, float2 from, float2 to, float z)
{
    float length = plane_distance(from, to);
    float2 way = plane_direction(from, to);
    for (int i = 0; i < MAX_PROBES && i * WIDEST_ROOM < length; i++) {
        if (room_towards(WALLS, from + way * (i * WIDEST_ROOM), z, way) <
            MIN_OF(length - i * WIDEST_ROOM, WIDEST_ROOM))
            return false;
    }
    return true;
}

INLINE bool moves_in(global const Forecast *box, int step)
{
    global const BoxPose *pose = &box->poses[step];
    return plane_distance(pose[0].at, pose[1].at) +
               plane_distance(pose[0].axis, pose[1].axis) * box->half_size.x >
           PARKED_SPEED * box->step;
}

/* The person is taken to go on along the box's line, but not across it. */
static void foresee_passing(global const Forecast *box, private const Person *self,
                            private Passing *passing)
{
    passing->time = -1;
    passing->gaps[0] = passing->gaps[1] = FLT_MAX;
    float2 at = self->at;
    bool lengthwise = true;
    for (int i = 0; i < FORECAST_STEPS; i++) {
        global const BoxPose *pose = &box->poses[i];
        if (!moves_in(box, i))
            continue;
        float2 way = plane_direction(pose[0].at, pose[1].at);
        float wished = plane_dot(self->preferred, way);
        float along = MIN_OF(MAX_OF(plane_dot(self->velocity, way), MIN_OF(wished, 0.0f)),
                             MAX_OF(wished, 0.0f));
        float2 from = box_place(pose[0].at, pose[0].axis, at);
        float2 own_motion = box_place(pose[1].at, pose[1].axis, at) - from;
        at += way * (along * box->step);
        float2 to = box_place(pose[1].at, pose[1].axis, at);
        if (passing->time < 0)
            lengthwise = fabs(own_motion.x) >= fabs(own_motion.y);
        float2 size = lengthwise ? box->half_size : box->half_size.yx;
        from = lengthwise ? from : from.yx;
        to = lengthwise ? to : to.yx;
        float reach = size.x + self->radius + MOVING_BERTH;
        float left = MIN_OF(from.y, to.y) - size.y - self->radius;
        float right = -MAX_OF(from.y, to.y) - size.y - self->radius;
        if (MIN_OF(from.x, to.x) > reach || MAX_OF(from.x, to.x) < -reach ||
            MAX_OF(left, right) > ALERT_RANGE ||
            !mover_meets_floor(pose->z, box->height, self->z)) {
            if (passing->time >= 0)
                return;
            continue;
        }
        if (passing->time < 0) {
            float share = MAX_OF(fabs(from.x) - reach, 0.0f) / (fabs(to.x - from.x) + 1e-6f);
            passing->time = (i + MIN_OF(share, 1.0f)) * box->step;
            passing->speed = plane_distance(0.0f, own_motion) / box->step;
        }
        float2 normal = lengthwise ? plane_left_perp(pose->axis) : pose->axis;
        for (int side = 0; side < 2; side++) {
            float gap = side == 0 ? left : right;
            if (gap < passing->gaps[side] - 0.01f) {
                passing->gaps[side] = gap;
                passing->normals[side] = side == 0 ? normal : -normal;
            }
        }
    }
}

INLINE bool has_room(WALL_PARAMETERS, private const Person *self, private const Passing *passing,
                     int side)
{
    return passing->gaps[side] > 0 ||
           is_open_between(WALLS, self->at,
                           self->at + passing->normals[side] * (self->radius - passing->gaps[side]),
                           self->z);
}

/* The limit that keeps a person out of a box's lane. One who can cross in good time has none. */
static void limit_by_lane(WALL_PARAMETERS, private const Person *self,
                          private const Passing *passing, private SpeedLimit *limit)
{
    float berth =
        self->caution * MIN_OF(MOVING_BERTH + BERTH_PER_SPEED * passing->speed, WIDEST_BERTH);
    float leftward = plane_dot(self->velocity, passing->normals[0]);
    float wished = plane_dot(self->preferred, passing->normals[0]);
    float spare = passing->time - CLEAR_BY;
    int onward = leftward > 0 ? 0 : 1;
    int side = passing->gaps[0] >= passing->gaps[1] ? 0 : 1;
    if (leftward * wished > 0 &&
        berth - passing->gaps[onward] < MIN_OF(fabs(leftward), fabs(wished)) * spare) {
        side = onward;
    } else if (passing->gaps[side] < 0) {
        float lean = 2 * leftward * MIN_OF(SIDE_FORESIGHT, passing->time / 2);
        side = passing->gaps[0] + lean >= passing->gaps[1] ? 0 : 1;
    }
    if (!has_room(WALLS, self, passing, side) && has_room(WALLS, self, passing, 1 - side))
        side = 1 - side;

    float lack = berth - passing->gaps[side];
    limit->normal = passing->normals[side];
    limit->speed = lack > 0 ? MAX_OF(lack / MAX_OF(spare, SHORTEST_ESCAPE),
                                     MIN_OF(BRISK_SHUFFLE, lack / SHORTEST_ESCAPE))
                            : lack / STOPPING_TIME;
}

/* Whether the segment between two places meets a box. */
INLINE bool box_blocks(float2 half_size, float2 from, float2 to)
{
    float2 middle = (from + to) / 2;
    float2 half_span = (to - from) / 2;
    float2 extent = fabs(half_span);
    return fabs(middle.x) < half_size.x + extent.x && fabs(middle.y) < half_size.y + extent.y &&
           fabs(plane_cross(middle, half_span)) < plane_dot(half_size, extent.yx);
}

/* The velocity that takes a walker past the nearer end of a parked box that is in its way. It is
 * left to walk up to the box and wait, if its goal is under it or walls close both ways round. */
static float2 round_parked(WALL_PARAMETERS, global const Forecast *box, private const Person *self)
{
    global const BoxPose *pose = box->poses;
    float2 from = box_place(pose->at, pose->axis, self->at);
    float2 goal = box_place(pose->at, pose->axis,
                            self->at + plane_direction(0.0f, self->preferred) * self->leg);
    float2 outward;
    if (!box_blocks(box->half_size + self->radius, from, goal) ||
        box_distance(box->half_size, goal, &outward) < self->radius)
        return self->preferred;
    float2 velocity = self->preferred;
    float shortest = FLT_MAX;
    float2 size = box->half_size + self->radius + CORNER_BERTH;
    for (int i = 0; i < 4; i++) {
        float2 corner = size * (float2)(i & 1 ? 1 : -1, i & 2 ? 1 : -1);
        float onward = FLT_MAX;
        for (int next = 0; next < 3; next++) {
            float2 via = corner * (float2)(next == 1 ? -1 : 1, next == 2 ? -1 : 1);
            if (!box_blocks(box->half_size, via, goal))
                onward = MIN_OF(onward, plane_distance(corner, via) + plane_distance(via, goal));
        }
        /* A corner that it is at would hold it there, were it not a little dearer than the next. */
        float near = plane_distance(from, corner);
        float length = near + onward + MAX_OF(1 - near, 0.0f);
        float2 point = pose->at + box_way(pose->axis, corner);
        if (length < shortest && !box_blocks(box->half_size, from, corner) &&
            is_open_between(WALLS, self->at, point, self->z)) {
            shortest = length;
            velocity = plane_direction(self->at, point) * plane_distance(0.0f, self->preferred);
        }
    }
    return velocity;
}

/* The limit that keeps a person off a box where it is now. */
INLINE void limit_by_outline(global const Forecast *box, private const Person *self,
                             private SpeedLimit *limit)
{
    float2 outward;
    float gap = box_distance(box->half_size, box_place(box->poses->at, box->poses->axis, self->at),
                             &outward) -
                self->radius;
    limit->normal = box_way(box->poses->axis, outward);
    limit->speed = (PARKED_BERTH - gap) / SHORTEST_ESCAPE;
}
