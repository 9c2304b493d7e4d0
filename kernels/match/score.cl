/* Parallel path matching: how far each piece of each clip is from each stretch of track.
 *
 * A single score is a chain of sums, each waiting for the last. So a work item scores a whole file
 * of stretches side by side, which keeps the multipliers busy and reads each piece once for all. */
#include "kernels/common/lanes.cl"
#include "kernels/match/shape.h"

#define ITEMS_IN_BLOCK (THR_SHAPE_BLOCK / THR_LANES)

#define PIECE(row) load_floats(pieces + (row)*THR_SHAPE_BLOCK)

/* `first` is the row of the pieces at which the member begins. */
INLINE float coordinate(global const ThrShape *shape, int first, size_t point)
{
    return first == THR_SHAPE_ROW_X   ? shape->x[point]
           : first == THR_SHAPE_ROW_Z ? shape->z[point]
                                      : shape->yaw[point];
}

/* Adds to each stretch's sum its squared differences from the pieces in one coordinate. Were the
 * outer loop unrolled, the compiler would hoist more values than there are registers. */
INLINE void add_squares(floatn *sums, global const ThrShape *file, global const float *pieces,
                        int first)
{
#pragma unroll 4
    for (size_t point = 0; point < THR_SHAPE_POINTS; point++) {
        floatn piece = PIECE(first + point);
#pragma unroll
        for (int i = 0; i < THR_SHAPE_FILE; i++) {
            floatn difference = piece - coordinate(&file[i], first, point);
            sums[i] += difference * difference;
        }
    }
}

INLINE void score_file(global const ThrShape *file, global const float *pieces,
                       global float *scores, size_t columns)
{
    floatn apart[THR_SHAPE_FILE];
    floatn turned[THR_SHAPE_FILE];
#pragma unroll
    for (int i = 0; i < THR_SHAPE_FILE; i++)
        apart[i] = turned[i] = 0;
    add_squares(apart, file, pieces, THR_SHAPE_ROW_X);
    add_squares(apart, file, pieces, THR_SHAPE_ROW_Z);
    add_squares(turned, file, pieces, THR_SHAPE_ROW_YAW);
    floatn running = PIECE(THR_SHAPE_ROW_RUNNING);
    floatn pace = PIECE(THR_SHAPE_ROW_PACE);
    floatn pace_weight = PIECE(THR_SHAPE_ROW_PACE_WEIGHT);
#pragma unroll
    for (int i = 0; i < THR_SHAPE_FILE; i++) {
        floatn gait = running - file[i].running;
        floatn haste = pace - file[i].pace;
        floatn score = gait * gait * THR_WRONG_GAIT + haste * haste * pace_weight;
        score += apart[i] * file[i].place_weight;
        score += turned[i] * file[i].yaw_weight;
        store_floats(scores + i * columns, score);
    }
}

/* A work item takes one file through THR_LANES columns of each block of its kind. Those of kind k
 * are from kind_blocks[k] to before kind_blocks[k + 1]. */
KERNEL void score_stretches(global const ThrShape *stretches, uint stretch_count,
                            global const float *pieces, global const uint *kind_blocks,
                            uint columns, global float *scores)
{
    size_t first = get_global_id(0) / ITEMS_IN_BLOCK * THR_SHAPE_FILE;
    if (first >= stretch_count)
        return;
    size_t column = get_global_id(0) % ITEMS_IN_BLOCK * THR_LANES;
    uint kind = stretches[first].kind;
    global float *out = scores + first * columns + column;
    size_t end = kind_blocks[kind + 1];
    for (size_t block = kind_blocks[kind]; block < end; block++, out += THR_SHAPE_BLOCK)
        score_file(stretches + first, pieces + block * THR_SHAPE_ROWS * THR_SHAPE_BLOCK + column,
                   out, columns);
}
