/* Fills, prefix sums and counting sorts: see kernels/host/sort.h. */
#include "kernels/common/lanes.cl"

#define NO_KEY 0xffffffffU

KERNEL void fill_words(global int *words, uint first, uint count, int word)
{
    size_t block = get_global_id(0) * THR_LANES;
    if (block + THR_LANES <= count) {
        store_ints(words + first + block, (intn)word);
        return;
    }
    for (size_t i = block; i < count; i++)
        words[first + i] = word;
}

KERNEL void sum_runs(global const uint *values, uint count, uint length, global uint *sums)
{
    uint run = get_global_id(0);
    uint first = run * length;
    if (first >= count)
        return;
    uint end = MIN_OF(first + length, count);
    uint sum = 0;
    for (size_t i = first; i < end; i++)
        sum += values[i];
    sums[run] = sum;
}

/* `before` holds the sum of all earlier runs, and is not read for the first. */
KERNEL void scan_runs(global uint *values, uint count, uint length, global const uint *before)
{
    uint run = get_global_id(0);
    uint first = run * length;
    if (first >= count)
        return;
    uint end = MIN_OF(first + length, count);
    uint sum = run > 0 ? before[run] : 0;
    for (size_t i = first; i < end; i++) {
        uint value = values[i];
        values[i] = sum;
        sum += value;
    }
}

KERNEL void count_keys(global const uint *keys, uint count, global uint *counts, global uint *ranks)
{
    uint item = get_global_id(0);
    if (item < count && keys[item] != NO_KEY)
        ranks[item] = atomic_inc(&counts[keys[item]]);
}

KERNEL void place_items(global const uint *keys, uint count, global const uint *starts,
                        global const uint *ranks, global uint *order)
{
    uint item = get_global_id(0);
    if (item < count && keys[item] != NO_KEY)
        order[starts[keys[item]] + ranks[item]] = item;
}
