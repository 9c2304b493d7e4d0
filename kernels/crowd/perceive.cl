/* The inputs of every steering model: an agent's wanted direction, its clearance from walls, and
 * its right of way. */
#include "kernels/crowd/neighbours.cl"
#include "kernels/crowd/right-of-way.h"
#include "kernels/crowd/walls.cl"

/* True between two walls that leave no room to pass another of its size. */
INLINE maskn is_in_gap_for_one(WALL_PARAMETERS, vec2n at, floatn z, floatn radius, floatn clearance)
{
    floatn needed = 2 * radius + PASSING_ROOM;
    Faces faces;
    find_faces(WALLS, at, z, radius, 2 * clearance < needed, &faces);
    return (dotn(faces.normals[0], faces.normals[1]) < FACING_WALLS) &
           (faces.gaps[0] + faces.gaps[1] < needed);
}

KERNEL void perceive(CROWD_PARAMETERS, WALL_PARAMETERS)
{
    TAKE_BLOCK_OR_RETURN(block);
    maskn present = BLOCK_INTS(COLUMN_STATUS) != 0;
    vec2n preferred = select2(present, BLOCK_VEC2(COLUMN_PREFERRED_X), vec2(0.0f, 0.0f));
    vec2n direction =
        rotate2(normalizen(preferred), BLOCK_FLOATS(COLUMN_DETOUR) - BLOCK_FLOATS(COLUMN_VEER));
    maskn backs = BLOCK_FLOATS(COLUMN_RETREAT) > 0.0f;
    SET_BLOCK_VEC2(COLUMN_PREFERRED_X, preferred);
    SET_BLOCK_VEC2(COLUMN_DIRECTION_X,
                   select2(backs, scale2(normalizen(preferred), -1.0f), direction));

    vec2n at = BLOCK_VEC2(COLUMN_X);
    floatn radius = BLOCK_FLOATS(COLUMN_RADIUS);
    floatn clearance =
        wall_distances(WALLS, at, BLOCK_HEIGHTS, present & is_off_seat(CROWD, block)) - radius;
    SET_BLOCK_FLOATS(COLUMN_CLEARANCE, minn(clearance, WALL_SIGHT));

    maskn walks = dotn(preferred, preferred) > 0.0f;
    maskn confined = is_in_gap_for_one(WALLS, at, BLOCK_HEIGHTS, radius, clearance);
    floatn in_gap = BLOCK_FLOATS(COLUMN_GAP_TIME);
    floatn out_of_gap =
        maxn(minn(in_gap, LEAVING_TIME * LEAVING_RATE) - shape.elapsed * LEAVING_RATE, 0.0f);
    in_gap = walks & confined ? in_gap + shape.interval : backs ? (floatn)0.0f : out_of_gap;
    SET_BLOCK_FLOATS(COLUMN_GAP_TIME, in_gap);

    intn seniority = claim_of(to_intn(in_gap / shape.interval), BLOCK_INTS(COLUMN_ID));
    intn rank = confined        ? RANK_CONFINED | seniority
                : in_gap > 0.0f ? (intn)RANK_LEAVING
                                : BLOCK_INTS(COLUMN_CLAIM);
    store_ints(INTS(COLUMN_RANK) + block, walks ? backs ? rank | RANK_BACKING : rank : (intn)0);
}
