/* The coarse grid of flow and congestion. It repeats every `side` cells. C and OpenCL C. */
#pragma once

#define FLOW_CELL 4.0f /* metres */
#define FLOW_WIDEST_SIDE 512

#ifndef __OPENCL_VERSION__
static inline unsigned int flow_side(float extent)
{
    unsigned int side = 32;
    while (side < extent / FLOW_CELL + 16 && side < FLOW_WIDEST_SIDE)
        side *= 2;
    return side;
}
#endif
