/* Vectors on the ground plan, one in each lane. */
#include "kernels/common/lanes.cl"

#define TAU 6.28318530718f

/* With one lane it is no struct, because Mesa 25.0 can lose a struct that is copied in the first
 * pass of a short loop, as in `for (int i = 0; i < 2; i++) normals[i] = vec2(0, 0);`. */
#if THR_LANES == 1
typedef float2 vec2n;
#else
typedef struct {
    floatn x, y;
} vec2n;
#endif

INLINE vec2n vec2(floatn x, floatn y)
{
    vec2n made = {x, y};
    return made;
}

INLINE void store_vec2n(global float *x, global float *y, vec2n values)
{
    store_floats(x, values.x);
    store_floats(y, values.y);
}

INLINE float2 vec2_in_lane(vec2n values, int lane)
{
    return (float2)(LANE(float, values.x, lane), LANE(float, values.y, lane));
}

INLINE vec2n add2(vec2n a, vec2n b)
{
    return vec2(a.x + b.x, a.y + b.y);
}

INLINE vec2n sub2(vec2n a, vec2n b)
{
    return vec2(a.x - b.x, a.y - b.y);
}

INLINE vec2n scale2(vec2n a, floatn factor)
{
    return vec2(a.x * factor, a.y * factor);
}

/* a + b * factor */
INLINE vec2n mul_add2(vec2n a, vec2n b, floatn factor)
{
    return vec2(a.x + b.x * factor, a.y + b.y * factor);
}

INLINE vec2n select2(maskn mask, vec2n chosen, vec2n otherwise)
{
    return vec2(mask ? chosen.x : otherwise.x, mask ? chosen.y : otherwise.y);
}

INLINE vec2n left_perp(vec2n a)
{
    return vec2(-a.y, a.x);
}

INLINE floatn dotn(vec2n a, vec2n b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive where b is to the left of a. */
INLINE floatn crossn(vec2n a, vec2n b)
{
    return a.x * b.y - a.y * b.x;
}

INLINE floatn lengthn(vec2n a)
{
    return sqrtn(dotn(a, a));
}

/* Of length 1, or 0 for 0. */
INLINE vec2n normalizen(vec2n a)
{
    return scale2(a, rsqrtn(dotn(a, a)));
}

INLINE vec2n limit_lengthn(vec2n a, floatn limit)
{
    return scale2(a, minn(limit * rsqrtn(dotn(a, a)), 1.0f));
}

/* Turned to the left by the angle whose half has this tangent. */
INLINE vec2n rotate2(vec2n a, floatn tangent)
{
    floatn square = tangent * tangent;
    return scale2(mul_add2(scale2(a, 1.0f - square), left_perp(a), 2.0f * tangent),
                  1.0f / (1.0f + square));
}

/* atan2(a.y, a.x) within 0.1 degree. */
INLINE floatn atan2n(vec2n a)
{
    floatn x = absn(a.x);
    floatn y = absn(a.y);
    floatn slope = minn(x, y) / maxn(maxn(x, y), 1e-20f);
    floatn angle = slope * (TAU / 8 + (1.0f - slope) * (0.2447f + 0.0663f * slope));
    angle = y > x ? TAU / 4 - angle : angle;
    angle = a.x < 0.0f ? TAU / 2 - angle : angle;
    return a.y < 0.0f ? -angle : angle;
}

/* For angles within one and a half turns of 0. */
INLINE floatn wrap_angle(floatn angle)
{
    return angle > TAU / 2 ? angle - TAU : angle < -TAU / 2 ? angle + TAU : angle;
}

/* A sum in fixed point, which is the same in whatever order its terms come. Its range is +-32,000.
 */
typedef struct {
    intn x, y;
} sumn;

#define SUM_SCALE 65536.0f

INLINE sumn empty_sum(void)
{
    sumn made = {(intn)0, (intn)0};
    return made;
}

INLINE sumn sum_with(sumn sum, vec2n term, floatn factor)
{
    factor *= SUM_SCALE;
    sum.x += to_intn(term.x * factor);
    sum.y += to_intn(term.y * factor);
    return sum;
}

INLINE vec2n total_of(sumn sum)
{
    return scale2(vec2(to_floatn(sum.x), to_floatn(sum.y)), 1 / SUM_SCALE);
}
