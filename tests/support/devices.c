#include "tests/support/devices.h"

#include "kernels/host/tuning.h"

const guint test_lane_widths[TEST_LANE_WIDTHS] = {1, 8, 16};

ThrDevice *test_device(void)
{
    return test_device_at(0);
}

ThrDevice *test_device_at(guint lane_width)
{
    static ThrDevice *device;
    static guint own_width;
    if (!device) {
        g_autoptr(GError) error = NULL;
        device = thr_device_open(NULL, NULL, &error);
        REQUIRE_NO_ERROR(error);
        own_width = thr_device_info(device)->lane_width;
    }
    thr_device_set_work_size(device, lane_width ? lane_width : own_width, 0);
    thr_device_set_saving(device, lane_width == 0 || lane_width == own_width);
    return device;
}

void *test_read_buffer(const ThrBuffer *buffer)
{
    g_autoptr(GError) error = NULL;
    void *bytes = g_malloc(thr_buffer_size(buffer));
    thr_buffer_read(buffer, 0, thr_buffer_size(buffer), bytes, &error);
    REQUIRE_NO_ERROR(error);
    return bytes;
}
