/* Parallel path matching: the cost of each clip segment for each interval of a track. One score is
 * a chain of dependent sums, so a work item scores a whole group of queries side by side. That
 * keeps the multipliers busy, and reads each segment once for all. */
#include "kernels/common/lanes.cl"
#include "kernels/match/features.h"

#define ITEMS_IN_BLOCK (THR_FEATURE_BLOCK / THR_LANES)

#define SEGMENT(row) load_floats(segments + (row)*THR_FEATURE_BLOCK)

/* `first` is the row of the segments at which the member begins. */
INLINE float coordinate(global const ThrMatchFeatures *features, int first, size_t point)
{
    return first == THR_FEATURE_ROW_X   ? features->x[point]
           : first == THR_FEATURE_ROW_Z ? features->z[point]
                                        : features->yaw[point];
}

/* Adds to each interval's sum its squared differences from the segments in one coordinate. Were the
 * outer loop unrolled, the compiler would hoist more values than there are registers. */
INLINE void add_squares(floatn *sums, global const ThrMatchFeatures *group,
                        global const float *segments, int first)
{
#pragma unroll 4
    for (size_t point = 0; point < THR_FEATURE_POINTS; point++) {
        floatn segment = SEGMENT(first + point);
#pragma unroll
        for (int i = 0; i < THR_QUERY_GROUP; i++) {
            floatn difference = segment - coordinate(&group[i], first, point);
            sums[i] += difference * difference;
        }
    }
}

INLINE void score_group(global const ThrMatchFeatures *group, global const float *segments,
                        global float *scores, size_t columns)
{
    floatn apart[THR_QUERY_GROUP];
    floatn turned[THR_QUERY_GROUP];
#pragma unroll
    for (int i = 0; i < THR_QUERY_GROUP; i++)
        apart[i] = turned[i] = 0;
    add_squares(apart, group, segments, THR_FEATURE_ROW_X);
    add_squares(apart, group, segments, THR_FEATURE_ROW_Z);
    add_squares(turned, group, segments, THR_FEATURE_ROW_YAW);
    floatn running = SEGMENT(THR_FEATURE_ROW_RUNNING);
    floatn pace = SEGMENT(THR_FEATURE_ROW_PACE);
    floatn pace_weight = SEGMENT(THR_FEATURE_ROW_PACE_WEIGHT);
#pragma unroll
    for (int i = 0; i < THR_QUERY_GROUP; i++) {
        floatn gait = running - group[i].running;
        floatn haste = pace - group[i].pace;
        floatn score = gait * gait * THR_WRONG_GAIT + haste * haste * pace_weight;
        score += apart[i] * group[i].place_weight;
        score += turned[i] * group[i].yaw_weight;
        store_floats(scores + i * columns, score);
    }
}

/* A work item takes one query group through THR_LANES columns of each block of its kind. Those of
 * kind k are from kind_blocks[k] to before kind_blocks[k + 1]. */
KERNEL void score_intervals(global const ThrMatchFeatures *intervals, uint interval_count,
                            global const float *segments, global const uint *kind_blocks,
                            uint columns, global float *scores)
{
    size_t first = get_global_id(0) / ITEMS_IN_BLOCK * THR_QUERY_GROUP;
    if (first >= interval_count)
        return;
    size_t column = get_global_id(0) % ITEMS_IN_BLOCK * THR_LANES;
    uint kind = intervals[first].kind;
    global float *out = scores + first * columns + column;
    size_t end = kind_blocks[kind + 1];
    for (size_t block = kind_blocks[kind]; block < end; block++, out += THR_FEATURE_BLOCK)
        score_group(intervals + first,
                    segments + block * THR_FEATURE_ROWS * THR_FEATURE_BLOCK + column, out, columns);
}
