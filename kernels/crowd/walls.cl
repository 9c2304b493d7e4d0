/* Avoiding and colliding with walls. Few agents are near one, so this works lane by lane. */
#include "kernels/common/plane.cl"
#include "kernels/crowd/state.h"
#include "kernels/world/walls.h"

/* Tuned on the reference scenes. */
#define WALL_COMFORT 0.25f    /* m: the gap within which a walker edges away from a wall */
#define WALL_REPULSION 0.28f  /* how hard, as a share of its speed */
#define WALL_HORIZON 0.25f    /* s before contact at which it starts to turn along a wall */
#define WALL_BRAKING 0.08f    /* s in which a body may close its gap to a wall */
#define WALL_RELEASE 0.3f     /* m/s at which a body that starts in a wall comes out */
#define WALL_SLOP 0.002f      /* m of penetration allowed in a corner */
#define SAME_FACE_COSINE 0.7f /* normals within 46 degrees count as one face */

#define ROOM_PROBES 3 /* bins of walls that room_towards() looks in */
#define WIDEST_ROOM (ROOM_PROBES * 2 * WALL_SIGHT)

INLINE float dot2(float2 a, float2 b)
{
    return a.x * b.x + a.y * b.y;
}

/* To `at` from the nearest point of the wall. */
INLINE float2 offset_from_wall(float4 wall, float2 at)
{
    float2 span = wall.zw - wall.xy;
    float2 offset = at - wall.xy;
    float share = dot2(offset, span) / (dot2(span, span) + 1e-12f);
    return offset - span * MIN_OF(MAX_OF(share, 0.0f), 1.0f);
}

/* The direction away from the wall in .xy, and the body's gap to it in .z. It is no float3
 * because Oclgrind cannot follow the undefined fourth lane of one. */
INLINE float4 face_of_wall(float4 wall, float2 at, float radius)
{
    float2 offset = offset_from_wall(wall, at);
    float distance = sqrt(dot2(offset, offset)) + 1e-9f;
    return (float4)(offset.x / distance, offset.y / distance, distance - radius, 0);
}

/* Exact within the reach of the walls' bins, and large beyond. */
INLINE floatn wall_distances(WALL_PARAMETERS, vec2n at, floatn z, maskn wanted)
{
    floatn squares;
    for (int lane = 0; lane < THR_LANES; lane++) {
        float2 point = vec2_in_lane(at, lane);
        uint2 run = walls_near(WALLS, point);
        float nearest = 1e6f;
        run.y = LANE(int, wanted, lane) ? run.y : 0;
        FOR_EACH_WALL (i, run, LANE(float, z, lane)) {
            float2 offset = offset_from_wall(walls[i], point);
            float length_sq = dot2(offset, offset);
            nearest = MIN_OF(nearest, length_sq);
        }
        LANE(float, squares, lane) = nearest;
    }
    return sqrtn(squares);
}

#define FACE_COUNT 2

/* The nearest wall, and the nearest that faces another way. One that is not there has no normal. */
typedef struct {
    vec2n normals[FACE_COUNT];
    floatn gaps[FACE_COUNT];
} Faces;

INLINE float4 nearest_face(WALL_PARAMETERS, float2 at, float z, float radius, float2 excluded)
{
    float4 nearest = (float4)(0, 0, WALL_SIGHT, 0);
    uint2 run = walls_near(WALLS, at);
    FOR_EACH_WALL (i, run, z) {
        float4 face = face_of_wall(walls[i], at, radius);
        if (face.z < nearest.z && dot2(face.xy, excluded) < SAME_FACE_COSINE)
            nearest = face;
    }
    return nearest;
}

INLINE void find_faces(WALL_PARAMETERS, vec2n at, floatn z, floatn radius, maskn near,
                       private Faces *faces)
{
    for (int i = 0; i < FACE_COUNT; i++) {
        faces->normals[i] = vec2(0.0f, 0.0f);
        faces->gaps[i] = WALL_SIGHT;
    }
    for (int lane = 0; any_lane(near) && lane < THR_LANES; lane++) {
        float4 face = 0.0f;
        for (int i = 0; i < FACE_COUNT && LANE(int, near, lane); i++) {
            face = nearest_face(WALLS, vec2_in_lane(at, lane), LANE(float, z, lane),
                                LANE(float, radius, lane), face.xy);
            LANE(float, faces->normals[i].x, lane) = face.x;
            LANE(float, faces->normals[i].y, lane) = face.y;
            LANE(float, faces->gaps[i], lane) = face.z;
        }
    }
}

/* How far it is to a wall in a direction, up to WIDEST_ROOM. */
INLINE float room_towards(WALL_PARAMETERS, float2 at, float z, float2 direction)
{
    float2 normal = (float2)(-direction.y, direction.x);
    float room = WIDEST_ROOM;
    for (int probe = 0; probe < ROOM_PROBES; probe++) {
        uint2 run = walls_near(WALLS, at + direction * ((2 * probe + 1) * WALL_SIGHT));
        FOR_EACH_WALL (i, run, z) {
            float4 wall = walls[i] - at.xyxy;
            float from = dot2(wall.xy, normal);
            float to = dot2(wall.zw, normal);
            if ((from < 0) == (to < 0))
                continue;
            float hit = dot2(wall.xy + (wall.zw - wall.xy) * (from / (from - to)), direction);
            room = hit > 0 ? MIN_OF(hit, room) : room;
        }
    }
    return room;
}

/* Turns a wanted velocity along the walls. The strongest nudge each way counts, not their sum, so
 * that a wall acts alike however many pieces it is made of. */
INLINE float2 steer_along_walls(WALL_PARAMETERS, float2 at, float z, float radius, float2 velocity)
{
    uint2 run = walls_near(WALLS, at);
    float2 high = 0.0f;
    float2 low = 0.0f;
    FOR_EACH_WALL (i, run, z) {
        float4 face = face_of_wall(walls[i], at, radius);
        float2 nudge = face.xy * MAX_OF(1 - face.z / WALL_COMFORT, 0.0f);
        high = MAX_OF(high, nudge);
        low = MIN_OF(low, nudge);
    }
    velocity += (high + low) * (WALL_REPULSION * sqrt(dot2(velocity, velocity)));
    FOR_EACH_WALL (i, run, z) {
        float4 face = face_of_wall(walls[i], at, radius);
        float excess = -dot2(velocity, face.xy) - MAX_OF(face.z, 0.0f) / WALL_HORIZON;
        if (excess > 0 && face.z < WALL_SIGHT)
            velocity += face.xy * excess;
    }
    return velocity;
}

/* The nearest velocity that cannot take the body into a wall within a step. A wall lies wholly
 * behind the line through its nearest point, so this holds at any speed and for any thickness. */
INLINE float2 stop_at_walls(WALL_PARAMETERS, float2 at, float z, float radius, float2 velocity,
                            float step)
{
    uint2 run = walls_near(WALLS, at);
    FOR_EACH_WALL (i, run, z) {
        float4 face = face_of_wall(walls[i], at, radius);
        float allowed = MAX_OF(face.z / WALL_BRAKING, -WALL_RELEASE);
        float excess = -dot2(velocity, face.xy) - allowed;
        if (excess > 0)
            velocity += face.xy * excess;
    }
    /* In a sharp corner, sliding along one wall leads into the other. */
    float share = 1;
    FOR_EACH_WALL (i, run, z) {
        float4 face = face_of_wall(walls[i], at, radius);
        float approach = -dot2(velocity, face.xy) * step;
        float room = MAX_OF(face.z + WALL_SLOP, 0.0f) + 1e-6f;
        if (approach * share > room)
            share = room / approach;
    }
    return velocity * share;
}

INLINE vec2n steer_lanes_along_walls(WALL_PARAMETERS, vec2n at, floatn z, floatn radius,
                                     vec2n velocity, maskn near)
{
    for (int lane = 0; any_lane(near) && lane < THR_LANES; lane++) {
        if (!LANE(int, near, lane))
            continue;
        float2 turned = steer_along_walls(WALLS, vec2_in_lane(at, lane), LANE(float, z, lane),
                                          LANE(float, radius, lane), vec2_in_lane(velocity, lane));
        LANE(float, velocity.x, lane) = turned.x;
        LANE(float, velocity.y, lane) = turned.y;
    }
    return velocity;
}

/* The clearance shrinks by each step's length, so only agents that may touch a wall test for one.
 */
INLINE vec2n stop_lanes_at_walls(CROWD_PARAMETERS, WALL_PARAMETERS, size_t block, vec2n at,
                                 vec2n velocity, float step)
{
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    floatn z = BLOCK_HEIGHTS;
    floatn clearance = BLOCK_FLOATS(COLUMN_CLEARANCE);
    maskn near = clearance < lengthn(velocity) * WALL_BRAKING;
    for (int lane = 0; any_lane(near) && lane < THR_LANES; lane++) {
        if (!LANE(int, near, lane))
            continue;
        float2 stopped =
            stop_at_walls(WALLS, vec2_in_lane(at, lane), LANE(float, z, lane),
                          LANE(float, radius, lane), vec2_in_lane(velocity, lane), step);
        LANE(float, velocity.x, lane) = stopped.x;
        LANE(float, velocity.y, lane) = stopped.y;
    }
    SET_BLOCK_FLOATS(COLUMN_CLEARANCE, clearance - lengthn(velocity) * step);
    return velocity;
}
