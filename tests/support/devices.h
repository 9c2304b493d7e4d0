/* The OpenCL device of a test program. */
#pragma once

#include "kernels/host/buffer.h"
#include "tests/support/harness.h"

#define TEST_LANE_WIDTHS 3
extern const guint test_lane_widths[TEST_LANE_WIDTHS];

/* The default device, which lives as long as the program: at its own lane width, or at another. */
ThrDevice *test_device(void);
ThrDevice *test_device_at(guint lane_width);

/* All of a buffer, for g_free(). Ends the case if the device has failed. */
void *test_read_buffer(const ThrBuffer *buffer);
