/* The few nearest of many, for each lane. Equal distances are ordered by id, never by slot. */
#include "kernels/common/lanes.cl"

#define NEAREST_COUNT 10

typedef WIDE(long) longn;

#if THR_LANES > 1 && defined(__clang__)
#define to_longn(value) __builtin_convertvector(value, longn)
#else
#define to_longn WIDE(convert_long)
#endif

/* A key is the leading 15 bits of a squared distance, an id, and a place to read from. */
#define NEAREST_BITS 24
#define NEAREST_MASK ((1 << NEAREST_BITS) - 1)
#define NEAREST_NONE 0x7f80

typedef struct {
    longn keys[NEAREST_COUNT];
    intn farthest; /* the leading bits of the last key */
} Nearest;

INLINE void clear_nearest(private Nearest *nearest)
{
#pragma unroll
    for (int i = 0; i < NEAREST_COUNT; i++)
        nearest->keys[i] = (long)NEAREST_NONE << 2 * NEAREST_BITS;
    nearest->farthest = NEAREST_NONE - 1;
}

INLINE void offer_nearest(private Nearest *nearest, maskn wanted, floatn length_sq, int id,
                          int place)
{
    intn rank = wanted ? as_intn(length_sq) >> 16 : (intn)NEAREST_NONE;
    if (!any_lane(wanted & (rank <= nearest->farthest)))
        return;
    longn key = to_longn(rank) << 2 * NEAREST_BITS | ((long)id << NEAREST_BITS | place);
#pragma unroll
    for (int i = 0; i < NEAREST_COUNT; i++) {
        longn kept = nearest->keys[i];
        nearest->keys[i] = MIN_OF(kept, key);
        key = MAX_OF(kept, key);
    }
    nearest->farthest = to_intn(nearest->keys[NEAREST_COUNT - 1] >> 2 * NEAREST_BITS);
}

INLINE maskn has_nearest(private const Nearest *nearest, int i)
{
    return to_intn(nearest->keys[i] >> 2 * NEAREST_BITS) != NEAREST_NONE;
}

/* In bounds even where there is none. */
INLINE intn place_of_nearest(private const Nearest *nearest, int i)
{
    return to_intn(nearest->keys[i] & NEAREST_MASK);
}
