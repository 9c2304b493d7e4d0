/* One source for GPUs and CPUs: a work item handles THR_LANES things at once (1, 8 or 16), in the
 * types floatn, intn and uintn.
 *
 * A comparison gives a maskn, whose true is 1 in a scalar and -1 in a vector. So combine masks only
 * with &, | and !, and use them only in `mask ? a : b` and any_lane(). The functions here are plain
 * arithmetic, which gives the same bits at every width and outruns PoCL's built-in functions. */

#define JOIN_NOW(a, b) a##b
#define JOIN(a, b) JOIN_NOW(a, b)

#if THR_LANES == 1
#define WIDE(name) name
#define LANE_NUMBERS 0
#elif THR_LANES == 8
#define WIDE(name) JOIN(name, 8)
#define LANE_NUMBERS ((int8)(0, 1, 2, 3, 4, 5, 6, 7))
#else
#define WIDE(name) JOIN(name, 16)
#define LANE_NUMBERS ((int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
#endif

typedef WIDE(float) floatn;
typedef WIDE(int) intn;
typedef WIDE(uint) uintn;
typedef intn maskn;

#define as_floatn WIDE(as_float)
#define as_intn WIDE(as_int)
#define as_uintn WIDE(as_uint)

/* One lane of a variable, to read or write: LANE(float, speeds, 3). */
#if THR_LANES == 1
#define LANE(type, variable, lane) (variable)
#else
#define LANE(type, variable, lane) (((private type *)&(variable))[lane])
#endif

/* Conversion to integers rounds towards zero. */
#if THR_LANES > 1 && defined(__clang__)
#define to_floatn(value) __builtin_convertvector(value, floatn)
#define to_intn(value) __builtin_convertvector(value, intn)
#else
#define to_floatn WIDE(convert_float)
#define to_intn WIDE(convert_int)
#endif

/* THR_LANES values in a row, at any alignment. */
#if THR_LANES == 1
#define load_floats(from) (*(from))
#define load_ints(from) (*(from))
#define store_floats(to, values) (*(to) = (values))
#define store_ints(to, values) (*(to) = (values))
#elif defined(__clang__)
typedef floatn __attribute__((aligned(4))) loose_floatn;
typedef intn __attribute__((aligned(4))) loose_intn;
#define load_floats(from) (*(global const loose_floatn *)(from))
#define load_ints(from) (*(global const loose_intn *)(from))
#define store_floats(to, values) (*(global loose_floatn *)(to) = (values))
#define store_ints(to, values) (*(global loose_intn *)(to) = (values))
#else
#define load_floats(from) WIDE(vload)(0, from)
#define load_ints(from) WIDE(vload)(0, from)
#define store_floats(to, values) WIDE(vstore)(values, 0, to)
#define store_ints(to, values) WIDE(vstore)(values, 0, to)
#endif

INLINE intn gather_ints(global const int *from, intn indexes)
{
    intn values;
#pragma unroll
    for (int lane = 0; lane < THR_LANES; lane++)
        LANE(int, values, lane) = from[LANE(int, indexes, lane)];
    return values;
}

INLINE floatn gather_floats(global const float *from, intn indexes)
{
    return as_floatn(gather_ints((global const int *)from, indexes));
}

/* With it the test is one instruction, and without it a chain of shuffles. */
#ifdef __has_builtin
#if __has_builtin(__builtin_reduce_or)
#define HAS_REDUCE_OR
#endif
#endif

INLINE bool any_lane(maskn mask)
{
#if THR_LANES == 1
    return mask != 0;
#elif defined(HAS_REDUCE_OR)
    return __builtin_reduce_or(mask) != 0;
#else
#if THR_LANES == 16
    int8 eight = mask.lo | mask.hi;
#else
    int8 eight = mask;
#endif
    int4 four = eight.lo | eight.hi;
    int2 two = four.lo | four.hi;
    return (two.x | two.y) != 0;
#endif
}

INLINE float min_lane(floatn values)
{
#if THR_LANES == 1
    return values;
#else
#if THR_LANES == 16
    float8 eight = MIN_OF(values.lo, values.hi);
#else
    float8 eight = values;
#endif
    float4 four = MIN_OF(eight.lo, eight.hi);
    float2 two = MIN_OF(four.lo, four.hi);
    return MIN_OF(two.x, two.y);
#endif
}

INLINE floatn minn(floatn a, floatn b)
{
    return a < b ? a : b;
}

INLINE floatn maxn(floatn a, floatn b)
{
    return a > b ? a : b;
}

INLINE floatn clampn(floatn value, floatn low, floatn high)
{
    return minn(maxn(value, low), high);
}

INLINE floatn absn(floatn value)
{
    return as_floatn(as_intn(value) & 0x7fffffff);
}

/* For values that fit an int. */
INLINE intn floorn(floatn value)
{
    intn whole = to_intn(value);
    return to_floatn(whole) > value ? whole - 1 : whole;
}

/* 1 / sqrt(value) within 0.2%: a guess from halving the exponent, and a step of Newton's method.
 * It is large but finite at 0, so value * rsqrtn(value) is a square root everywhere. */
INLINE floatn fast_rsqrtn(floatn value)
{
    floatn guess = as_floatn(0x5f375a86 - (as_intn(value) >> 1));
    return guess * (1.5f - 0.5f * value * guess * guess);
}

/* The same within 5 parts in a million. */
INLINE floatn rsqrtn(floatn value)
{
    floatn guess = fast_rsqrtn(value);
    return guess * (1.5f - 0.5f * value * guess * guess);
}

INLINE floatn sqrtn(floatn value)
{
    return value * rsqrtn(value);
}

/* exp(-value) within 0.01%, for values from 0 up. */
INLINE floatn exp_negn(floatn value)
{
    floatn power = minn(value * 1.44269504f, 60.0f);
    intn whole = to_intn(power);
    floatn part = power - to_floatn(whole);
    floatn fraction = 1.0f + part * (-0.69190f + part * (0.23160f - 0.03970f * part));
    return as_floatn(as_intn(fraction) - (whole << 23));
}
