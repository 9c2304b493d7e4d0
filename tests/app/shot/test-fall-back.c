#include "app/shot/shot.h"
#include "tests/support/harness.h"

/* A shot on a device that has no room for anything. */
static ThrShot *cramped_shot(gboolean as_gpu, ThrReport *report)
{
    g_autoptr(ThrScene) scene =
        test_scene("{'duration': 1, 'groups': [{'agents': [{'at': [0, 0], 'to': [5, 0]}]}]}");
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open("cpu", NULL, &error);
    REQUIRE_NO_ERROR(error);
    ThrDeviceInfo *info = (ThrDeviceInfo *)thr_device_info(device);
    info->is_gpu = as_gpu;
    info->largest_buffer = 16;
    ThrShot *shot = thr_shot_new(scene, NULL, report);
    thr_shot_set_resources(shot, (ThrShotResources){.device = device});
    return shot;
}

static void a_gpu_out_of_memory_hands_over_to_the_cpu(void)
{
    for (int keeps_tracks = 0; keeps_tracks < 2; keeps_tracks++) {
        g_autoptr(ThrReport) report = thr_report_new();
        g_autoptr(ThrShot) shot = cramped_shot(TRUE, report);
        g_autoptr(GError) error = NULL;
        if (keeps_tracks)
            thr_shot_perform(shot, NULL, &error);
        else
            thr_shot_simulate_to(shot, NULL, NULL, NULL, &error);
        REQUIRE_NO_ERROR(error);
        CU_ASSERT(shot->stats.entered == 1 && !thr_device_info(shot->device)->is_gpu);
        CU_ASSERT_FATAL(thr_report_count(report) == 1);
        CHECK_CONTAINS(thr_report_get(report, 0)->message, "instead");
    }
}

static void a_cpu_out_of_memory_is_an_error(void)
{
    g_autoptr(ThrShot) shot = cramped_shot(FALSE, NULL);
    g_autoptr(GError) error = NULL;
    CU_ASSERT(!thr_shot_prepare(shot, NULL, &error) && error);
}

const TestCase test_cases[] = {
    TEST_CASE(a_gpu_out_of_memory_hands_over_to_the_cpu),
    TEST_CASE(a_cpu_out_of_memory_is_an_error),
    {NULL},
};
