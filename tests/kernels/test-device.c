/* Choosing a device, its failures, and the cache of built programs. */
#include "base/error.h"
#include "kernels/host/sort.h"
#include "kernels/host/tuning.h"
#include "tests/support/devices.h"

#include <glib/gstdio.h>

/* Scans a few ones on a device of its own, which knows no program yet. */
static void scan_on_new_device(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ThrDevice) device = thr_device_open(NULL, NULL, &error);
    REQUIRE_NO_ERROR(error);
    g_autoptr(ThrSorter) sorter = thr_sorter_new(device, 0, 4);
    g_autoptr(ThrBuffer) buffer = thr_buffer_new(device, (guint32[]){1, 1, 1, 1}, 16);
    thr_sorter_scan(sorter, buffer, 4);
    g_autofree guint32 *sums = test_read_buffer(buffer);
    CU_ASSERT_EQUAL(sums[3], 3);
}

static ino_t identity_of(const char *path)
{
    GStatBuf status = {0};
    g_stat(path, &status);
    return status.st_ino;
}

static void builds_are_cached_and_a_damaged_one_is_replaced(void)
{
    /* GLib reads this once, so this case comes first. */
    g_autofree char *cache = test_scratch("cache");
    g_setenv("XDG_CACHE_HOME", cache, TRUE);
    scan_on_new_device();

    g_autofree char *folder = g_build_filename(cache, "throng", "kernels", NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(files);
    g_autofree char *path = g_build_filename(folder, g_dir_read_name(files), NULL);
    CU_ASSERT_PTR_NULL(g_dir_read_name(files));
    ino_t first = identity_of(path);
    scan_on_new_device();
    CU_ASSERT_EQUAL(identity_of(path), first);

    g_autofree char *bytes = NULL;
    gsize size = 0;
    CU_ASSERT_FATAL(g_file_get_contents(path, &bytes, &size, NULL));
    bytes[size / 2] ^= 1;
    CU_ASSERT_FATAL(g_file_set_contents(path, bytes, size, NULL));
    ino_t damaged = identity_of(path);
    scan_on_new_device();
    CU_ASSERT_NOT_EQUAL(identity_of(path), damaged);
}

static void a_device_is_timed_once_and_its_shape_remembered(void)
{
    g_autoptr(ThrDevice) first = thr_device_open(NULL, NULL, NULL);
    thr_device_tune(first);
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "throng", "shapes", NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(files);
    g_autofree char *path = g_build_filename(folder, g_dir_read_name(files), NULL);
    ino_t saved = identity_of(path);

    g_autoptr(ThrDevice) second = thr_device_open(NULL, NULL, NULL);
    CU_ASSERT_EQUAL(thr_device_info(second)->lane_width, thr_device_info(first)->lane_width);
    thr_device_tune(second);
    CU_ASSERT_EQUAL(identity_of(path), saved);
}

static void a_device_is_chosen_by_number_or_name(void)
{
    const ThrDeviceInfo *usual = thr_device_info(test_device());
    g_autofree char *number = g_strdup_printf("%u", usual->number);
    g_autofree char *name = g_ascii_strup(usual->name + 1, -1);
    const char *const choices[] = {number, name, usual->is_gpu ? "gpu" : "cpu"};
    for (guint i = 0; i < G_N_ELEMENTS(choices); i++) {
        g_autoptr(ThrDevice) device = thr_device_open(choices[i], NULL, NULL);
        CU_ASSERT(device && thr_device_info(device)->number == usual->number);
    }
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL_FATAL(thr_device_open("abacus", NULL, &error));
    CHECK_CONTAINS(error->message, "abacus");
}

static void too_large_a_buffer_is_reported_once(void)
{
    ThrDevice *device = test_device();
    g_autoptr(ThrBuffer) buffer = thr_buffer_new(device, NULL, 4 * thr_device_info(device)->memory);
    thr_buffer_fill(buffer, 0, 4, 1);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(thr_device_finish(device, &error));
    CU_ASSERT(g_error_matches(error, THR_ERROR, THR_ERROR_LIMIT));
    CU_ASSERT(thr_device_finish(device, NULL));
}

const TestCase test_cases[] = {
    TEST_CASE(builds_are_cached_and_a_damaged_one_is_replaced),
    TEST_CASE(a_device_is_timed_once_and_its_shape_remembered),
    TEST_CASE(a_device_is_chosen_by_number_or_name),
    TEST_CASE(too_large_a_buffer_is_reported_once),
    {NULL},
};
