/* Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha, 2011): each obstacle
 * leaves a half-plane of velocities, and the agent takes the allowed one nearest its preferred one.
 */
#include "kernels/common/plane.cl"

#define MAX_HALF_PLANES 12
#define BISECTION_STEPS 7

/* The velocities v for which dotn(normal, v) >= bound. */
typedef struct {
    vec2n normal;
    floatn bound;
} HalfPlane;

#define NO_LIMIT (-1e4f)

typedef struct {
    vec2n offset, velocity; /* of the other; the offset is from oneself */
    floatn radii;
    floatn share; /* of the avoidance that this agent takes on */
} Obstacle;

/* Free of the other for `horizon` seconds; or, if they overlap, apart within `escape`. */
INLINE HalfPlane orca_half_plane(Obstacle other, vec2n velocity, float horizon, float escape)
{
    floatn length_sq = dotn(other.offset, other.offset);
    floatn leg_square = length_sq - other.radii * other.radii;
    maskn overlaps = leg_square <= 0.0f;
    floatn rate = overlaps ? (floatn)(1 / escape) : (floatn)(1 / horizon);
    vec2n closing = sub2(velocity, other.velocity);
    vec2n from_cap = mul_add2(closing, other.offset, -rate);
    floatn inward = dotn(from_cap, other.offset);
    floatn cap_square = dotn(from_cap, from_cap);
    maskn at_cap =
        overlaps | ((inward < 0.0f) & (inward * inward > other.radii * other.radii * cap_square));

    floatn leg = sqrtn(maxn(leg_square, 0.0f));
    leg = crossn(other.offset, from_cap) > 0.0f ? leg : -leg;
    vec2n outward = mul_add2(scale2(other.offset, -other.radii), left_perp(other.offset), leg);

    HalfPlane plane;
    plane.normal = normalizen(select2(at_cap, from_cap, outward));
    floatn change = at_cap ? other.radii * rate - sqrtn(cap_square) : -dotn(plane.normal, closing);
    plane.bound = dotn(plane.normal, velocity) + other.share * change;
    return plane;
}

INLINE HalfPlane only_where(maskn applies, HalfPlane plane)
{
    plane.normal = select2(applies, plane.normal, vec2(0.0f, 0.0f));
    plane.bound = applies ? plane.bound : (floatn)NO_LIMIT;
    return plane;
}

typedef struct {
    HalfPlane planes[MAX_HALF_PLANES];
    int count;
    int hard_count; /* the first `hard_count` are never relaxed */
    vec2n preferred;
    floatn top_speed;
} LinearProgram;

/* An incremental linear program: if a half-plane excludes the best velocity so far, the new best is
 * on its edge. Returns the lanes that have a solution. */
INLINE maskn solve_relaxed(private const LinearProgram *program, floatn slack, private vec2n *best)
{
    maskn solved = program->top_speed >= 0.0f;
    *best = limit_lengthn(program->preferred, program->top_speed);
    for (int i = 0; i < program->count; i++) {
        vec2n normal = program->planes[i].normal;
        floatn bound = program->planes[i].bound - (i < program->hard_count ? 0.0f : 1.0f) * slack;
        maskn excluded = solved & (dotn(normal, *best) < bound);
        if (!any_lane(excluded))
            continue;
        vec2n foot = scale2(normal, bound);
        vec2n edge = left_perp(normal);
        floatn chord = program->top_speed * program->top_speed - bound * bound;
        floatn high = sqrtn(maxn(chord, 0.0f));
        floatn low = -high;
        for (int j = 0; j < i; j++) {
            floatn slope = dotn(program->planes[j].normal, edge);
            floatn deficit = program->planes[j].bound -
                             (j < program->hard_count ? 0.0f : 1.0f) * slack -
                             dotn(program->planes[j].normal, foot);
            slope = absn(slope) < 1e-6f ? (floatn)1e-6f : slope;
            floatn crossing = deficit / slope;
            low = slope > 0.0f ? maxn(low, crossing) : low;
            high = slope > 0.0f ? high : minn(high, crossing);
        }
        solved &= !(excluded & ((chord < 0.0f) | (low > high)));
        *best =
            select2(excluded & solved,
                    mul_add2(foot, edge, clampn(dotn(edge, program->preferred), low, high)), *best);
    }
    return solved;
}

/* In a dense crowd the program may be infeasible. Then all but the hard half-planes are relaxed by
 * the smallest slack that solves it, found by bisection. */
INLINE vec2n choose_velocity(private const LinearProgram *program)
{
    vec2n best;
    maskn solved = solve_relaxed(program, 0.0f, &best);
    if (!any_lane(!solved))
        return best;

    /* Standing still is allowed at this slack. */
    floatn enough = 0.0f;
    for (int i = program->hard_count; i < program->count; i++)
        enough = maxn(enough, program->planes[i].bound);
    best = select2(solved, best, vec2(0.0f, 0.0f));
    floatn too_little = 0.0f;
    for (int step = 0; step < BISECTION_STEPS; step++) {
        vec2n found;
        floatn slack = 0.5f * (too_little + enough);
        maskn works = solve_relaxed(program, solved ? (floatn)-NO_LIMIT : slack, &found);
        best = select2(works & !solved, found, best);
        enough = works ? slack : enough;
        too_little = works ? too_little : slack;
    }
    return best;
}
