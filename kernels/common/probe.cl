/* Work shaped like a steering kernel's, by which a device is timed: see kernels/host/tuning.h. */
#include "kernels/common/plane.cl"

KERNEL void probe(global const float *places, uint count, uint reach, global float *sums)
{
    size_t block = get_global_id(0) * THR_LANES;
    if (block >= count)
        return;
    pairn at = pair(load_floats(places + block), to_floatn(LANE_NUMBERS + 1));
    sumn sum = empty_sum();
    for (size_t other = block; other < block + reach; other++) {
        pairn offset = minus(pair(places[other], places[other]), at);
        sum = sum_with(sum, direction_of(offset), between(2.0f - size_of(offset), 0.0f, 1.0f));
    }
    store_floats(sums + block, size_of(total_of(sum)));
}
