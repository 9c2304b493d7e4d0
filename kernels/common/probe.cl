/* Work shaped like a steering kernel's, by which a device is timed: see kernels/host/tuning.h. */
#include "kernels/common/plane.cl"

KERNEL void probe(global const float *places, uint count, uint reach, global float *sums)
{
    size_t block = get_global_id(0) * THR_LANES;
    if (block >= count)
        return;
    vec2n at = vec2(load_floats(places + block), to_floatn(LANE_NUMBERS + 1));
    sumn sum = empty_sum();
    for (size_t other = block; other < block + reach; other++) {
        vec2n offset = sub2(vec2(places[other], places[other]), at);
        sum = sum_with(sum, normalizen(offset), clampn(2.0f - lengthn(offset), 0.0f, 1.0f));
    }
    store_floats(sums + block, lengthn(total_of(sum)));
}
