/* Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha, 2011): each obstacle
 * leaves a half-plane of velocities, and the agent takes the allowed one nearest to its wish. */
#include "kernels/common/plane.cl"

#define MOST_HALF_PLANES 12
#define EASING_STEPS 7

/* The velocities v for which along(normal, v) >= least. */
typedef struct {
    pairn normal;
    floatn least;
} HalfPlane;

#define NO_LIMIT (-1e4f)

typedef struct {
    pairn offset, velocity; /* of the other; the offset is from oneself */
    floatn touch;
    floatn share; /* of the avoiding that falls to oneself */
} Obstacle;

/* Free of the other for `horizon` seconds; or, if they overlap, apart within `escape`. */
INLINE HalfPlane avoiding(Obstacle other, pairn velocity, float horizon, float escape)
{
    floatn square = along(other.offset, other.offset);
    floatn leg_square = square - other.touch * other.touch;
    maskn overlaps = leg_square <= 0.0f;
    floatn rate = overlaps ? (floatn)(1 / escape) : (floatn)(1 / horizon);
    pairn closing = minus(velocity, other.velocity);
    pairn from_cap = moved(closing, other.offset, -rate);
    floatn inward = along(from_cap, other.offset);
    floatn cap_square = along(from_cap, from_cap);
    maskn at_cap =
        overlaps | ((inward < 0.0f) & (inward * inward > other.touch * other.touch * cap_square));

    floatn leg = square_root(greater(leg_square, 0.0f));
    leg = across(other.offset, from_cap) > 0.0f ? leg : -leg;
    pairn outward = moved(times(other.offset, -other.touch), left_of(other.offset), leg);

    HalfPlane plane;
    plane.normal = direction_of(either(at_cap, from_cap, outward));
    floatn change =
        at_cap ? other.touch * rate - square_root(cap_square) : -along(plane.normal, closing);
    plane.least = along(plane.normal, velocity) + other.share * change;
    return plane;
}

INLINE HalfPlane only_where(maskn applies, HalfPlane plane)
{
    plane.normal = either(applies, plane.normal, pair(0.0f, 0.0f));
    plane.least = applies ? plane.least : (floatn)NO_LIMIT;
    return plane;
}

typedef struct {
    HalfPlane planes[MOST_HALF_PLANES];
    int count;
    int firm_count; /* so many of the first are never eased */
    pairn wish;
    floatn top_speed;
} Choice;

/* Adds the half-planes one by one: if one shuts out the best velocity so far, the new best is on
 * its edge. Returns the lanes that have a solution. */
INLINE maskn solve_eased(private const Choice *choice, floatn easing, private pairn *best)
{
    maskn solved = choice->top_speed >= 0.0f;
    *best = no_longer_than(choice->wish, choice->top_speed);
    for (int i = 0; i < choice->count; i++) {
        pairn normal = choice->planes[i].normal;
        floatn least = choice->planes[i].least - (i < choice->firm_count ? 0.0f : 1.0f) * easing;
        maskn shut_out = solved & (along(normal, *best) < least);
        if (!any_lane(shut_out))
            continue;
        pairn foot = times(normal, least);
        pairn edge = left_of(normal);
        floatn chord = choice->top_speed * choice->top_speed - least * least;
        floatn high = square_root(greater(chord, 0.0f));
        floatn low = -high;
        for (int j = 0; j < i; j++) {
            floatn slope = along(choice->planes[j].normal, edge);
            floatn lack = choice->planes[j].least -
                          (j < choice->firm_count ? 0.0f : 1.0f) * easing -
                          along(choice->planes[j].normal, foot);
            slope = magnitude(slope) < 1e-6f ? (floatn)1e-6f : slope;
            floatn bound = lack / slope;
            low = slope > 0.0f ? greater(low, bound) : low;
            high = slope > 0.0f ? high : lesser(high, bound);
        }
        solved &= !(shut_out & ((chord < 0.0f) | (low > high)));
        *best = either(shut_out & solved,
                       moved(foot, edge, between(along(edge, choice->wish), low, high)), *best);
    }
    return solved;
}

/* In a dense crowd no velocity may be allowed. Then every half-plane but the firm ones gives way by
 * the least amount that allows one, found by halving; so the worst breach is as small as can be. */
INLINE pairn choose_velocity(private const Choice *choice)
{
    pairn best;
    maskn solved = solve_eased(choice, 0.0f, &best);
    if (!any_lane(!solved))
        return best;

    /* Standing still is allowed at this easing. */
    floatn enough = 0.0f;
    for (int i = choice->firm_count; i < choice->count; i++)
        enough = greater(enough, choice->planes[i].least);
    best = either(solved, best, pair(0.0f, 0.0f));
    floatn too_little = 0.0f;
    for (int step = 0; step < EASING_STEPS; step++) {
        pairn found;
        floatn easing = 0.5f * (too_little + enough);
        maskn works = solve_eased(choice, solved ? (floatn)-NO_LIMIT : easing, &found);
        best = either(works & !solved, found, best);
        enough = works ? easing : enough;
        too_little = works ? too_little : easing;
    }
    return best;
}
