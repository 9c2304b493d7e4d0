/* Keeping one's distance in a crowd that is held up, for `anticipate`. */
#include "kernels/common/plane.cl"
#include "kernels/crowd/steering/anticipate.h"

typedef struct {
    floatn speed; /* the most at which it does not close up on anyone ahead */
    sumn easing;  /* away from those who are too near */
} Waiting;

/* Of two neighbours only the one behind holds back, so they never wait for each other. */
INLINE void wait_behind(private Waiting *waiting, vec2n way, floatn pushing, vec2n towards,
                        floatn gap, vec2n other_way, vec2n other_velocity, float other_impatience)
{
    /* In lanes, as a product of scalars would be fused with a sum at width 1 only. */
    floatn waits = minn(other_impatience * WAITING_ONSET, 1.0f);
    floatn across = minn(1.0f - dotn(way, other_way), 1.0f);
    floatn before = 0.5f * dotn(towards, add2(way, other_way));
    floatn spare = gap - WAITING_GAP * (1.0f - pushing) +
                   WAITING_BESIDE * (1.0f - before) * (1.0f - before) + WAITING_CROSSING * across +
                   WAITING_SLACK * (1.0f - waits);
    floatn speed =
        maxn(spare, 0.0f) * (1 / WAITING_TIME) + WAITING_FOLLOWING * lengthn(other_velocity);
    waiting->speed = before > 0.0f ? minn(waiting->speed, speed) : waiting->speed;

    floatn pressed = clampn(1.0f - gap * (1 / EASING_GAP), 0.0f, 1.0f);
    floatn alike = maxn(1.0f - EASING_ALIKE * across, 0.0f);
    waiting->easing = sum_with(waiting->easing, towards, -pressed * pressed * alike * waits);
}

/* Little of it is forwards, or the pressure of a crowd would gather at its front. */
INLINE vec2n easing_velocity(Waiting waiting, vec2n way, floatn impatience)
{
    vec2n easing = total_of(waiting.easing);
    easing = mul_add2(easing, way, (EASING_FORWARD - 1) * maxn(dotn(easing, way), 0.0f));
    return scale2(easing, EASING_SPEED * minn(impatience * WAITING_ONSET, 1.0f));
}
