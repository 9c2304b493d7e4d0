/* Parallel path matching: how far each piece of each clip is from each stretch of track. */
#include "kernels/common/lanes.cl"
#include "kernels/match/shape.h"

INLINE floatn score(global const ThrShape *stretch, const floatn *piece)
{
    /* Sums of their own, so that none waits for another. */
    floatn aside = 0;
    floatn ahead = 0;
    floatn turned = 0;
#pragma unroll
    for (int i = 0; i < THR_SHAPE_POINTS; i++) {
        floatn x = piece[THR_SHAPE_ROW_X + i] - stretch->x[i];
        floatn z = piece[THR_SHAPE_ROW_Z + i] - stretch->z[i];
        floatn yaw = piece[THR_SHAPE_ROW_YAW + i] - stretch->yaw[i];
        aside += x * x;
        ahead += z * z;
        turned += yaw * yaw;
    }
    floatn gait = piece[THR_SHAPE_ROW_RUNNING] - stretch->running;
    floatn pace = piece[THR_SHAPE_ROW_PACE] - stretch->pace;
    return (aside + ahead) * stretch->place_weight + turned * stretch->yaw_weight +
           gait * gait * THR_WRONG_GAIT + pace * pace * piece[THR_SHAPE_ROW_PACE_WEIGHT];
}

/* A work item holds THR_LANES pieces, and takes them through THR_SHAPE_RUN stretches. Pieces are in
 * order of kind, and `columns` is a multiple of 16. */
KERNEL void score_stretches(global const ThrShape *stretches, uint stretch_count,
                            global const float *pieces, uint columns, uint items_in_row,
                            global float *scores)
{
    uint run = (uint)get_global_id(0) / items_in_row;
    uint column = (uint)get_global_id(0) * THR_LANES - run * columns;
    uint first = run * THR_SHAPE_RUN;
    if (first >= stretch_count)
        return;
    floatn piece[THR_SHAPE_ROWS];
#pragma unroll
    for (int row = 0; row < THR_SHAPE_ROWS; row++)
        piece[row] = load_floats(pieces + row * columns + column);
    float least = pieces[THR_SHAPE_ROW_KIND * columns + column];
    float most = pieces[THR_SHAPE_ROW_KIND * columns + column + THR_LANES - 1];

    uint end = LESSER(first + THR_SHAPE_RUN, stretch_count);
    for (uint row = first; row < end; row++) {
        float kind = stretches[row].kind;
        floatn result = THR_UNFIT;
        if (kind >= least && kind <= most)
            result = piece[THR_SHAPE_ROW_KIND] == kind ? score(stretches + row, piece) : result;
        store_floats(scores + (size_t)row * columns + column, result);
    }
}
