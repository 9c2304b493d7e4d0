/* Parallel path matching: how far each piece of each clip is from each stretch of track. */
#include "kernels/common/lanes.cl"
#include "kernels/match/shape.h"

#define ITEMS_IN_BLOCK (THR_SHAPE_BLOCK / THR_LANES)

#define PIECE(row) load_floats(piece + (row)*THR_SHAPE_BLOCK)

INLINE floatn score(const ThrShape *stretch, global const float *piece)
{
    /* Sums of their own, so that none waits for another. */
    floatn aside = 0;
    floatn ahead = 0;
    floatn turned = 0;
#pragma unroll
    for (int i = 0; i < THR_SHAPE_POINTS; i++) {
        floatn x = PIECE(THR_SHAPE_ROW_X + i) - stretch->x[i];
        floatn z = PIECE(THR_SHAPE_ROW_Z + i) - stretch->z[i];
        floatn yaw = PIECE(THR_SHAPE_ROW_YAW + i) - stretch->yaw[i];
        aside += x * x;
        ahead += z * z;
        turned += yaw * yaw;
    }
    floatn gait = PIECE(THR_SHAPE_ROW_RUNNING) - stretch->running;
    floatn pace = PIECE(THR_SHAPE_ROW_PACE) - stretch->pace;
    return (aside + ahead) * stretch->place_weight + turned * stretch->yaw_weight +
           gait * gait * THR_WRONG_GAIT + pace * pace * PIECE(THR_SHAPE_ROW_PACE_WEIGHT);
}

/* A work item takes one stretch through THR_LANES columns of each block of its kind. Those of kind
 * k are from kind_blocks[k] to before kind_blocks[k + 1]. */
KERNEL void score_stretches(global const ThrShape *restrict stretches, uint stretch_count,
                            global const float *restrict pieces,
                            global const uint *restrict kind_blocks, uint columns,
                            global float *restrict scores)
{
    size_t row = get_global_id(0) / ITEMS_IN_BLOCK;
    if (row >= stretch_count)
        return;
    uint column = (uint)(get_global_id(0) % ITEMS_IN_BLOCK) * THR_LANES;
    ThrShape stretch = stretches[row];
    global float *out = scores + row * columns + column;
    uint end = kind_blocks[stretch.kind + 1];
    for (uint block = kind_blocks[stretch.kind]; block < end; block++, out += THR_SHAPE_BLOCK)
        store_floats(out,
                     score(&stretch, pieces + block * THR_SHAPE_ROWS * THR_SHAPE_BLOCK + column));
}
