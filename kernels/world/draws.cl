/* Random draws for behaviour. Each is a function of a key, its purpose and a number. */
#include "kernels/common/random.cl"
#include "kernels/world/script.h"

enum {
    FOR_LINGERING = 1,
    FOR_CHOOSING,
    FOR_SPOT,
    FOR_NOTICING,
    FOR_REACTING,
    FOR_RUNNING,
    FOR_LEAVING,
    FOR_TIMING,
    FOR_PACING,
    FOR_SPACING,
    FOR_SERVING,
};

INLINE float random_draw(uint key, int purpose, int number)
{
    return thr_random_unit(thr_hash(thr_hash(key, purpose), number));
}

INLINE float random_between(float low, float high, uint key, int purpose, int number)
{
    return low + (high - low) * random_draw(key, purpose, number);
}

/* Never negative. The sum of three uniform draws is nearly normal, and ends at three deviations. */
INLINE float random_amount(float mean, float spread, uint key, int purpose, int number)
{
    key = thr_hash(thr_hash(key, purpose), number);
    float sum = thr_random_unit(key) + thr_random_unit(thr_hash(key, 1)) +
                thr_random_unit(thr_hash(key, 2));
    float drawn = mean + spread * 2 * (sum - 1.5f);
    return MAX_OF(drawn, 0.0f);
}
