/* The coarse grid of flow and congestion. It repeats every `side` cells. C and OpenCL C. */
#pragma once

#define SURVEY_INTERVAL 0.48f /* seconds: just under 0.5, so that it falls on every sixth round */

#define FLOW_CELL 4.0f /* metres */
#define FLOW_WIDEST_SIDE 512
#define FLOW_BANDS_ACROSS 4 /* the bands of stacked floors lie side by side in it, in a square */

#ifndef __OPENCL_VERSION__
static inline unsigned int flow_side(float extent, int is_stacked)
{
    unsigned int side = 32;
    while (side < (extent / FLOW_CELL + 16) * (is_stacked ? FLOW_BANDS_ACROSS : 1) &&
           side < FLOW_WIDEST_SIDE)
        side *= 2;
    return side;
}
#endif
