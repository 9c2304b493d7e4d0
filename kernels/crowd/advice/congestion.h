/* Congestion cells (Wockenfuss and Luerig). C and OpenCL C. */
#pragma once

#include "kernels/crowd/flow.h"

enum {
    CONGESTION_CAPACITY = 32, /* agents in a cell of the coarse grid */
    CONGESTION_REPELS_ABOVE = 20,
    CONGESTION_DISPERSES_FROM = 26,
};
