/* Parallel path matching: how far each piece of each clip is from each stretch of track. */
#include "kernels/common/lanes.cl"
#include "kernels/match/shape.h"

/* A work item takes one stretch and THR_LANES pieces. `columns` is a multiple of 16. */
KERNEL void score_stretches(global const ThrShape *stretches, uint stretch_count,
                            global const float *pieces, uint columns, global float *scores)
{
    uint first = (uint)get_global_id(0) * THR_LANES;
    uint row = first / columns;
    if (row >= stretch_count)
        return;
    global const ThrShape *stretch = stretches + row;
    global const float *piece = pieces + (first - row * columns);

    floatn apart = 0;
    floatn turned = 0;
#pragma unroll
    for (int i = 0; i < THR_SHAPE_POINTS; i++) {
        floatn x = load_floats(piece + (THR_SHAPE_ROW_X + i) * columns) - stretch->x[i];
        floatn z = load_floats(piece + (THR_SHAPE_ROW_Z + i) * columns) - stretch->z[i];
        floatn yaw = load_floats(piece + (THR_SHAPE_ROW_YAW + i) * columns) - stretch->yaw[i];
        apart += x * x + z * z;
        turned += yaw * yaw;
    }
    floatn gait = load_floats(piece + THR_SHAPE_ROW_RUNNING * columns) - stretch->running;
    floatn score =
        apart * stretch->place_weight + turned * stretch->yaw_weight + gait * gait * THR_WRONG_GAIT;
    floatn pace = load_floats(piece + THR_SHAPE_ROW_PACE * columns) - stretch->pace;
    score += pace * pace * load_floats(piece + THR_SHAPE_ROW_PACE_WEIGHT * columns);
    floatn kind = load_floats(piece + THR_SHAPE_ROW_KIND * columns);
    store_floats(scores + first, kind == stretch->kind ? score : (floatn)THR_UNFIT);
}
