/* The coarse grid in which far crowds are seen. It repeats every `side` cells. C and OpenCL C. */
#pragma once

#define FLOW_CELL 4.0f /* metres */
#define FLOW_WIDEST_SIDE 512
