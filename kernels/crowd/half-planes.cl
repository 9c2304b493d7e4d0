/* Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha, 2011): each obstacle
 * leaves a half-plane of velocities, and the agent takes the allowed one nearest to its wish. */
#include "kernels/common/plane.cl"

#define MAX_HALF_PLANES 12
#define EASING_STEPS 7

/* The velocities v for which dotn(normal, v) >= least. */
typedef struct {
    vec2n normal;
    floatn least;
} HalfPlane;

#define NO_LIMIT (-1e4f)

typedef struct {
    vec2n offset, velocity; /* of the other; the offset is from oneself */
    floatn touch;
    floatn share; /* of the avoiding that falls to oneself */
} Obstacle;

/* Free of the other for `horizon` seconds; or, if they overlap, apart within `escape`. */
INLINE HalfPlane avoiding(Obstacle other, vec2n velocity, float horizon, float escape)
{
    floatn square = dotn(other.offset, other.offset);
    floatn leg_square = square - other.touch * other.touch;
    maskn overlaps = leg_square <= 0.0f;
    floatn rate = overlaps ? (floatn)(1 / escape) : (floatn)(1 / horizon);
    vec2n closing = sub2(velocity, other.velocity);
    vec2n from_cap = mul_add2(closing, other.offset, -rate);
    floatn inward = dotn(from_cap, other.offset);
    floatn cap_square = dotn(from_cap, from_cap);
    maskn at_cap =
        overlaps | ((inward < 0.0f) & (inward * inward > other.touch * other.touch * cap_square));

    floatn leg = sqrtn(maxn(leg_square, 0.0f));
    leg = crossn(other.offset, from_cap) > 0.0f ? leg : -leg;
    vec2n outward = mul_add2(scale2(other.offset, -other.touch), left_perp(other.offset), leg);

    HalfPlane plane;
    plane.normal = normalizen(select2(at_cap, from_cap, outward));
    floatn change = at_cap ? other.touch * rate - sqrtn(cap_square) : -dotn(plane.normal, closing);
    plane.least = dotn(plane.normal, velocity) + other.share * change;
    return plane;
}

INLINE HalfPlane only_where(maskn applies, HalfPlane plane)
{
    plane.normal = select2(applies, plane.normal, vec2(0.0f, 0.0f));
    plane.least = applies ? plane.least : (floatn)NO_LIMIT;
    return plane;
}

typedef struct {
    HalfPlane planes[MAX_HALF_PLANES];
    int count;
    int firm_count; /* so many of the first are never eased */
    vec2n wish;
    floatn top_speed;
} Choice;

/* Adds the half-planes one by one: if one shuts out the best velocity so far, the new best is on
 * its edge. Returns the lanes that have a solution. */
INLINE maskn solve_eased(private const Choice *choice, floatn easing, private vec2n *best)
{
    maskn solved = choice->top_speed >= 0.0f;
    *best = limit_lengthn(choice->wish, choice->top_speed);
    for (int i = 0; i < choice->count; i++) {
        vec2n normal = choice->planes[i].normal;
        floatn least = choice->planes[i].least - (i < choice->firm_count ? 0.0f : 1.0f) * easing;
        maskn shut_out = solved & (dotn(normal, *best) < least);
        if (!any_lane(shut_out))
            continue;
        vec2n foot = scale2(normal, least);
        vec2n edge = left_perp(normal);
        floatn chord = choice->top_speed * choice->top_speed - least * least;
        floatn high = sqrtn(maxn(chord, 0.0f));
        floatn low = -high;
        for (int j = 0; j < i; j++) {
            floatn slope = dotn(choice->planes[j].normal, edge);
            floatn lack = choice->planes[j].least -
                          (j < choice->firm_count ? 0.0f : 1.0f) * easing -
                          dotn(choice->planes[j].normal, foot);
            slope = absn(slope) < 1e-6f ? (floatn)1e-6f : slope;
            floatn bound = lack / slope;
            low = slope > 0.0f ? maxn(low, bound) : low;
            high = slope > 0.0f ? high : minn(high, bound);
        }
        solved &= !(shut_out & ((chord < 0.0f) | (low > high)));
        *best = select2(shut_out & solved,
                        mul_add2(foot, edge, clampn(dotn(edge, choice->wish), low, high)), *best);
    }
    return solved;
}

/* In a dense crowd no velocity may be allowed. Then every half-plane but the firm ones gives way by
 * the least amount that allows one, found by halving; so the worst breach is as small as can be. */
INLINE vec2n choose_velocity(private const Choice *choice)
{
    vec2n best;
    maskn solved = solve_eased(choice, 0.0f, &best);
    if (!any_lane(!solved))
        return best;

    /* Standing still is allowed at this easing. */
    floatn enough = 0.0f;
    for (int i = choice->firm_count; i < choice->count; i++)
        enough = maxn(enough, choice->planes[i].least);
    best = select2(solved, best, vec2(0.0f, 0.0f));
    floatn too_little = 0.0f;
    for (int step = 0; step < EASING_STEPS; step++) {
        vec2n found;
        floatn easing = 0.5f * (too_little + enough);
        maskn works = solve_eased(choice, solved ? (floatn)-NO_LIMIT : easing, &found);
        best = select2(works & !solved, found, best);
        enough = works ? easing : enough;
        too_little = works ? too_little : easing;
    }
    return best;
}
