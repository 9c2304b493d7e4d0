/* Vectors on the ground plan, one in each lane. */
#include "kernels/common/lanes.cl"

#define TAU 6.28318530718f

typedef struct {
    floatn x, y;
} pairn;

INLINE pairn pair(floatn x, floatn y)
{
    pairn made = {x, y};
    return made;
}

INLINE void store_pairs(global float *x, global float *y, pairn values)
{
    store_floats(x, values.x);
    store_floats(y, values.y);
}

INLINE float2 pair_in_lane(pairn values, int lane)
{
    return (float2)(LANE(float, values.x, lane), LANE(float, values.y, lane));
}

INLINE pairn plus(pairn a, pairn b)
{
    return pair(a.x + b.x, a.y + b.y);
}

INLINE pairn minus(pairn a, pairn b)
{
    return pair(a.x - b.x, a.y - b.y);
}

INLINE pairn times(pairn a, floatn factor)
{
    return pair(a.x * factor, a.y * factor);
}

/* a + b * factor */
INLINE pairn moved(pairn a, pairn b, floatn factor)
{
    return pair(a.x + b.x * factor, a.y + b.y * factor);
}

INLINE pairn either(maskn mask, pairn chosen, pairn otherwise)
{
    return pair(mask ? chosen.x : otherwise.x, mask ? chosen.y : otherwise.y);
}

INLINE pairn left_of(pairn a)
{
    return pair(-a.y, a.x);
}

INLINE floatn along(pairn a, pairn b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive where b is to the left of a. */
INLINE floatn across(pairn a, pairn b)
{
    return a.x * b.y - a.y * b.x;
}

INLINE floatn size_of(pairn a)
{
    return square_root(along(a, a));
}

/* Of length 1, or 0 for 0. */
INLINE pairn direction_of(pairn a)
{
    return times(a, inverse_root(along(a, a)));
}

INLINE pairn no_longer_than(pairn a, floatn most)
{
    return times(a, lesser(most * inverse_root(along(a, a)), 1.0f));
}

/* Turned to the left by the angle whose half has this tangent. */
INLINE pairn turned(pairn a, floatn tangent)
{
    floatn square = tangent * tangent;
    return times(moved(times(a, 1.0f - square), left_of(a), 2.0f * tangent),
                 1.0f / (1.0f + square));
}

/* atan2(a.y, a.x) within 0.1 degree. */
INLINE floatn angle_of(pairn a)
{
    floatn x = magnitude(a.x);
    floatn y = magnitude(a.y);
    floatn slope = lesser(x, y) / greater(greater(x, y), 1e-20f);
    floatn angle = slope * (TAU / 8 + (1.0f - slope) * (0.2447f + 0.0663f * slope));
    angle = y > x ? TAU / 4 - angle : angle;
    angle = a.x < 0.0f ? TAU / 2 - angle : angle;
    return a.y < 0.0f ? -angle : angle;
}

/* For angles within one and a half turns of 0. */
INLINE floatn wrapped(floatn angle)
{
    return angle > TAU / 2 ? angle - TAU : angle < -TAU / 2 ? angle + TAU : angle;
}

/* A sum in fixed point, which is the same in whatever order its terms come. It holds 32,000. */
typedef struct {
    intn x, y;
} sumn;

#define SUM_SCALE 65536.0f

INLINE sumn empty_sum(void)
{
    sumn made = {(intn)0, (intn)0};
    return made;
}

INLINE sumn sum_with(sumn sum, pairn term, floatn factor)
{
    factor *= SUM_SCALE;
    sum.x += to_intn(term.x * factor);
    sum.y += to_intn(term.y * factor);
    return sum;
}

INLINE pairn total_of(sumn sum)
{
    return times(pair(to_floatn(sum.x), to_floatn(sum.y)), 1 / SUM_SCALE);
}
